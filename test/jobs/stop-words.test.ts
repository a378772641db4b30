import { join } from 'node:path';
import { expect, test } from 'vitest';
import { MAX_STOP_WORDS } from '../../shared/jobs/fields/stop-words.ts';
import { mapInputLocations, parseRequest } from '../../shared/request.ts';
import { runEngine } from '../support/engine.ts';
import { tempFolder } from '../support/files.ts';

const posts = () => [join(tempFolder({ 'a.csv': 'id,lang,text\n1,en,just the night ferry\n' }), 'a.csv')];
const listOf = (text: string) => join(tempFolder({ 'stop.txt': text }), 'stop.txt');
const manyWords = (count: number) => Array.from({ length: count }, (_, at) => `I${at.toString(36)}x`).join('\n');

async function wordsWith(stopWords?: string, { input = posts(), ...settings } = {}) {
  const { results, stats } = await runEngine({ input, jobs: ['words'], stopWords }, settings);
  return { words: results.words.map(({ word }) => word).join(' '), isReused: stats.reusedBytes > 0 };
}

test('a file replaces the lists and the fillers, and the next run has them again', async () => {
  expect((await wordsWith(listOf('# the night\nFerry, JUST\r\n'))).words).toBe('night the');
  expect((await wordsWith('none')).words).toBe('ferry just night the');
  expect((await wordsWith()).words).toBe('ferry night');
});

test('clean pairs take the list, and plain ones say that they do not', async () => {
  const request = { input: posts(), jobs: ['bigrams'], stopWords: listOf('night') };
  const clean = await runEngine({ ...request, clean: true });
  expect(clean).toMatchObject({ warnings: [], results: { bigrams: [{ first: 'just', second: 'the' }] } });
  expect((await runEngine(request)).warnings).toEqual([expect.stringMatching(/^--stop-words had no effect/)]);
});

test('the cache goes by the words, wherever their file is', async () => {
  const same = { input: posts(), cache: join(tempFolder(), 'partials') };
  const again = (text: string) => wordsWith(listOf(text), same);
  await again('the just');
  expect(await again('just the')).toEqual({ words: 'ferry night', isReused: true });
  expect(await again('just')).toEqual({ words: 'ferry night the', isReused: false });
});

test('"none" is no file', () => {
  const resolved = (stopWords: string) =>
    mapInputLocations(parseRequest({ input: ['a'], stopWords }), (name) => `/${name}`);
  expect([resolved('none').stopWords, resolved('some').stopWords]).toEqual(['none', '/some']);
});

test('the longest list fits, run after run', async () => {
  const list = listOf(manyWords(MAX_STOP_WORDS));
  for (let run = 0; run < 2; run++) expect((await wordsWith(list)).words).toBe('ferry just night the');
});

test.each([
  ['missing', () => '/no/such/list', /cannot read the stop words/],
  ['empty', () => listOf('# nothing\n'), /holds no stop words/],
  ['too long', () => listOf(manyWords(MAX_STOP_WORDS + 1)), /is too long/],
  ['of too long words', () => listOf('a'.repeat(1_000_001)), /is too long/],
])('a list that is %s is refused', async (_what, list, message) => {
  await expect(wordsWith(list())).rejects.toThrow(message);
});
