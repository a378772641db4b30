import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { folderStorage } from '../../shared/storage/folder.ts';
import { runOnFiles } from '../support/engine.ts';
import { jsonLines, tempFolder } from '../support/files.ts';
import { NAIVE_JOBS, naiveResults } from '../support/naive.ts';
import { anyTweet, someTweets } from '../support/random-tweets.ts';
import { tweet } from '../support/tweets.ts';

test('no split size, partition count or memory budget changes a row', async () => {
  const scenario = fc.record({
    files: fc.array(fc.array(anyTweet, { minLength: 1, maxLength: 12 }), { minLength: 1, maxLength: 3 }),
    ending: fc.constantFrom('\n', '\r\n', '\r\r\n', '\n\n'),
    splitSize: fc.integer({ min: 150, max: 9000 }),
    partitions: fc.integer({ min: 1, max: 7 }),
    tallyBudgetBytes: fc.constantFrom(1500, 2 ** 30),
    top: fc.constantFrom(1, 3, 'all'),
    languages: fc.constantFrom(undefined, ['es'], ['pt', 'en', 'ca']),
  });
  const property = fc.asyncProperty(scenario, async ({ files, ending, tallyBudgetBytes, ...request }) => {
    const contents = files.map((tweets, index) => [
      `${index}.jsonl`,
      tweets.map((post) => JSON.stringify(post)).join(ending),
    ]);
    const { results, stats } = await runOnFiles(
      Object.fromEntries(contents),
      { ...request, jobs: NAIVE_JOBS },
      { tallyBudgetBytes },
    );
    expect(results).toEqual(naiveResults(files.flat(), request));
    expect(stats).toMatchObject({ records: files.flat().length, skipped: { notice: 0, incomplete: 0, malformed: 0 } });
  });
  await fc.assert(property, { seed: 2026, numRuns: 60 });
});

test('a split may start at any byte, and skips keep their offsets', async () => {
  const first = JSON.stringify(tweet({ text: 'é\u2028日' }));
  const content = `${first}\r\n\n{"delete":{}}\n{"id_str":"cut\n${first}`;
  const whole = await runOnFiles({ 'a.jsonl': content });
  const split = await runOnFiles({ 'a.jsonl': content }, { splitSize: 1, partitions: 2 });
  const start = Buffer.byteLength(first) + 3;
  expect(split.stats).toMatchObject({
    splits: Buffer.byteLength(content),
    records: 2,
    skipped: { notice: 1, malformed: 1 },
  });
  expect(split.skipExamples).toMatchObject([
    { kind: 'notice', offset: start },
    { kind: 'malformed', offset: start + 14 },
  ]);
  expect(split.results).toEqual(whole.results);
});

test('a line far longer than a split counts once', async () => {
  const content = jsonLines([tweet(), tweet({ padding: 'x'.repeat(900_000) }), tweet()]);
  expect((await runOnFiles({ 'a.jsonl': content }, { splitSize: 100_000 })).stats.records).toBe(3);
});

test('1,001 splits go through the merge tree exactly, without mappers × partitions reads', async () => {
  const tweets = someTweets(600);
  const content = jsonLines(tweets);
  let reads = 0;
  const read = (...args) => {
    reads++;
    return folderStorage.read(...args);
  };
  const request = {
    jobs: NAIVE_JOBS,
    top: 'all',
    splitSize: Math.floor(Buffer.byteLength(content) / 1001),
    partitions: 32,
  };
  const { results, stats } = await runOnFiles({ 'a.jsonl': content }, request, { storage: { ...folderStorage, read } });
  expect(stats.splits).toBeGreaterThanOrEqual(1001);
  expect(results).toEqual(naiveResults(tweets, request));
  expect(reads).toBeLessThan((stats.splits * stats.partitions) / 4);
});

test('filtered posts keep the input order across ranges, packs and partitions', async () => {
  const posts = Array.from({ length: 90 }, (_, index) =>
    tweet({ id: String(1000 - index), lang: index % 3 ? 'es' : 'en' }),
  );
  const files = {
    'z.jsonl': jsonLines(posts.slice(0, 2)),
    'big.jsonl': jsonLines(posts.slice(2, 88)),
    'a.jsonl': jsonLines(posts.slice(88)),
  };
  const output = join(tempFolder(), 'out');
  await runOnFiles(files, {
    input: Object.keys(files),
    languages: ['es', 'ca'],
    keepOriginal: true,
    splitSize: 2000,
    partitions: 3,
    output,
  });
  expect(readFileSync(join(output, 'filter-es.jsonl'), 'utf8')).toBe(
    jsonLines(posts.filter(({ lang }) => lang === 'es')),
  );
  expect(readFileSync(join(output, 'filter-ca.jsonl'), 'utf8')).toBe('');
});
