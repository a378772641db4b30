// The real command with words, mentions and hashtags, on a pipe that carries 20,000 posts for each second of their time.
import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { formatCount } from '../shared/text/quantities.ts';
import { blueskyPost, jetstreamLine, textOf, wordsOf } from './data/bluesky.ts';
import { dataFile } from './data/files.ts';
import { hardware, measureWithMemory, printHeader, printRow } from './support/measure.ts';

const POSTS_PER_SECOND = 20_000;
const POSTS = 40 * POSTS_PER_SECOND;
const START_MS = Date.UTC(2020, 0, 1);
const STATE = '.cache/bench/stream-jobs';

/** Nearly every post is by another account, which makes the most work for the totals. */
function* lines(): Generator<string> {
  for (let number = 0; number < POSTS; number++) {
    const timeMs = START_MS + Math.floor((number * 1000) / POSTS_PER_SECOND);
    yield jetstreamLine(blueskyPost(number, number, timeMs), textOf(number)).trimEnd();
  }
}

const file = await dataFile('busy-stream.jsonl', Infinity, lines);
rmSync(STATE, { recursive: true, force: true });
const flags = ['--jobs', 'words,mentions,hashtags', '--state', STATE, '--json'];
const command = [process.execPath, 'dist/cli.cjs', 'stream', '-', ...flags];
const { stdout, seconds, cpuSeconds, peakMb } = measureWithMemory(command, file);
rmSync(STATE, { recursive: true });

const last = JSON.parse(stdout.trimEnd().split('\n').at(-1)!);
const [{ word, count }] = last.results.words;
let expected = 0;
for (let number = POSTS - last.posts; number < POSTS; number++)
  expected += wordsOf(number).filter((other) => other === word).length;
assert.deepEqual([last.posts, count], [10 * POSTS_PER_SECOND, expected]);

console.log(hardware());
printHeader('posts', 'a second', 'a second of CPU time', 'peak MB');
printRow(...[POSTS, POSTS / seconds, POSTS / cpuSeconds, peakMb].map((value) => formatCount(Math.round(value))));
