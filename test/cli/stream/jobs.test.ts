import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openStream, readTotals, readWindows } from '../../../cli/api.ts';
import { renderWindow } from '../../../cli/stream/render.ts';
import { crowd } from '../../stream/support/jobs.ts';
import { T0 } from '../../stream/support/posts.ts';
import { runCli } from '../../support/cli.ts';
import { jsonLines, tempFolder } from '../../support/files.ts';
import { tweet } from '../../support/tweets.ts';

const said = (text, more) => tweet({ text, timestamp_ms: String(T0), ...more });
const TWEETS = [said('owls 🦉 owls', { tags: ['fest'], mood: 'calm' }), said('larks owls', { id: '2', mood: 'wild' })];

async function stream(options, tweets = TWEETS) {
  const folder = tempFolder({ 'a.jsonl': jsonLines(tweets), 'stop.txt': 'owls\n' });
  const [windows, warnings] = [[], []];
  const given = { sources: [`${folder}/a.jsonl`], window: '10s', ...(options.call?.(null, folder) ?? options) };
  for await (const window of openStream(given, { onWarning: (message) => warnings.push(message) }))
    windows.push(window);
  return { windows, warnings, folder };
}

test('a job file runs beside the default jobs that can run in windows', async () => {
  const [{ results }] = (await stream({ jobFiles: ['examples/emoji.mjs'] })).windows;
  expect(results).toMatchObject({ emoji: [{ emoji: '🦉', count: 1 }], hashtags: [{ hashtag: 'fest' }] });
  expect(Object.keys(results)).not.toContain('timeline');
});

test('--rank alone brings its job, --top cuts each group, and a stream without jobs has no results', async () => {
  const { windows } = await stream({ rank: ['word'], group: 'mood', top: 1 });
  expect(windows[0].results).toEqual({
    values: [
      { language: 'all', group: 'calm', field: 'word', value: 'owls', count: 2 },
      { language: 'all', group: 'wild', field: 'word', value: 'larks', count: 1 },
    ],
  });
  expect(renderWindow(windows[0], 20)).toMatch(/Values: wild, word\n.*\n {2}larks +1/);
  expect(Object.keys((await stream({})).windows[0]).join()).toBe('start,end,posts,hashtags,languages,alerts,slide');
});

test('a file of stop words holds for the job and for the field', async () => {
  const withStopWords = (more) => stream((folder) => ({ stopWords: `${folder}/stop.txt`, ...more }));
  const words = (await withStopWords({ jobs: ['words'] })).windows[0].results.words;
  expect(words.map(({ word }) => word)).not.toContain('owls');
  expect((await withStopWords({ where: ['word=owls'] })).windows).toEqual([]);
});

test.each([
  [{ jobs: ['filter'] }, 'job "filter" cannot run in a stream: it writes posts out'],
  [{ jobs: ['topics'] }, 'job "topics" cannot run in a stream: it reads no posts'],
  [{ jobs: ['timeline'] }, 'job "timeline" cannot run in a stream: it has periods of its own'],
  [{ jobs: ['sample'] }, 'job "sample" cannot run in a stream: it ranks no keys'],
  [{ jobs: ['wrods'] }, 'unknown job "wrods"'],
  [{ jobs: ['words'], alertScore: 5 }, '--alert-score needs the job "rising"'],
  [{ rank: ['input'] }, 'a stream has no field "input"'],
  [{ where: ['moods=calm'] }, 'no record has the field "moods"; did you mean "mood"?'],
])('%j is refused', async (options, message) => {
  await expect(stream(options)).rejects.toThrow(message);
});

test('an option that no job takes, and a field that 1,000 posts lack, each get a warning', async () => {
  expect((await stream({ group: 'mood' })).warnings).toEqual([expect.stringContaining('--group had no effect')]);
  const warningsAfter = async (count) =>
    (await stream((folder) => ({ rank: ['mood'], state: `${folder}/state` }), crowd('a', count, T0))).warnings;
  expect(await warningsAfter(999)).toEqual([]);
  expect(await warningsAfter(1000)).toEqual([expect.stringContaining('so far, no record has the field "mood"')]);
});

test('--out has every row and a state the first 1,000, which the library and top read', async () => {
  const { folder } = await stream(
    (folder) => ({ jobs: ['users'], state: `${folder}/state`, output: `${folder}/out` }),
    crowd('fest', 1001, T0),
  );
  const state = `${folder}/state`;
  const written = JSON.parse(readFileSync(`${folder}/out/${readdirSync(`${folder}/out`)[0]}`, 'utf8'));
  expect(written.results.users).toHaveLength(1001);
  expect((await readWindows({ state, top: 'all' }))[0].results.users).toEqual(written.results.users.slice(0, 1000));
  expect(await readTotals('hashtags', { state, languages: ['EN'] })).toMatchObject([
    { language: 'en', hashtag: 'fest', count: 1001 },
  ]);
  expect((await runCli(['top', 'windows', '--state', state, '--top', '1'])).stdout).toMatch(
    /Most active users.*@user100 +1\n/s,
  );
  await expect(readWindows({ state, stack: 'Tallybird' })).rejects.toThrow('give either "state" or "stack"');
  await expect(readTotals('words', { state })).rejects.toThrow('must be "hashtags" or "users"');
});

test('with --cloud, the jobs are the stack’s to choose', async () => {
  const { status, stderr } = await runCli(['stream', '-', '--cloud', '--jobs', 'words']);
  expect([status, stderr]).toEqual([2, expect.stringContaining('--jobs is part of the stack setting "streamRequest"')]);
});
