import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { conditionText } from '../../shared/selection/conditions.ts';
import { runEngine, runOnFiles } from '../support/engine.ts';
import { jsonLines, tempFolder } from '../support/files.ts';
import { CONDITIONS, labelledPosts, naiveRanking, naiveSample, naiveTerms, TERMS } from '../support/naive-fields.ts';

const maybe = (...values) => fc.constantFrom(undefined, ...values);
const division = fc.record({
  splitSize: fc.integer({ min: 15_000, max: 90_000 }),
  partitions: fc.integer({ min: 1, max: 5 }),
  tallyBudgetBytes: fc.constantFrom(20_000, 2 ** 30),
});

test('any mix of fields, groups, weights, comparisons, terms and samples gives the naive rows, however it is divided', async () => {
  const question = fc.record({
    where: fc.option(fc.subarray(Object.keys(CONDITIONS), { minLength: 1, maxLength: 2 }), { nil: undefined, freq: 2 }),
    group: maybe('coded.label', 'coded.themes.name', 'hashtag', 'user', 'hour'),
    by: maybe('day'),
    languages: maybe(undefined, ['en', 'es']),
    count: maybe('posts', 'likes'),
    compare: maybe(true),
    unique: maybe(undefined, true),
    top: fc.constantFrom(2, 'all'),
    sample: fc.integer({ min: 1, max: 6 }),
    seed: fc.integer({ min: -3, max: 3 }),
  });
  let comparedRows = 0;
  const property = fc.asyncProperty(
    fc.nat(),
    question,
    division,
    async (seed, given, { tallyBudgetBytes, ...sizes }) => {
      const asked = { ...given, compare: given.group || given.by ? given.compare : undefined };
      const posts = labelledPosts(200, seed);
      const files = { a: jsonLines(posts), b: jsonLines(posts.slice(0, asked.unique ? 30 : 0)) };
      const { results } = await runOnFiles(
        files,
        {
          ...{ ...asked, ...sizes, jobs: ['words', 'hashtags'], rank: ['coded.themes.name'] },
          ...{ track: Object.keys(TERMS), keepFields: ['coded.themes.name'] },
        },
        { tallyBudgetBytes },
      );
      expect(results.words).toEqual(naiveRanking(posts, asked, 'word', 'word'));
      expect(results.hashtags).toEqual(naiveRanking(posts, asked, 'hashtag', 'hashtag'));
      const values = naiveRanking(posts, asked, 'coded.themes.name', 'value');
      expect(results.values).toEqual(values.map((row) => ({ ...row, field: 'coded.themes.name' })));
      expect(results.sample).toEqual(naiveSample(posts, asked));
      if (asked.by) expect(results.terms).toEqual(naiveTerms(posts, asked));
      if (asked.compare) comparedRows += results.words.length;
    },
  );
  await fc.assert(property, { seed: 5, numRuns: 25, unbiased: true, endOnFailure: true });
  expect(comparedRows).toBeGreaterThan(50);
});

test('a comparison whose keys outgrow memory between its passes gives the same rows', async () => {
  const posts = labelledPosts(1500, 1);
  const asked = { group: 'user', by: 'day', compare: true, top: 'all' };
  const scratch = tempFolder();
  const request = { ...asked, jobs: ['words'], partitions: 2 };
  const { results } = await runOnFiles({ a: jsonLines(posts) }, request, { scratch, tallyBudgetBytes: 4000 });
  expect(results.words).toEqual(naiveRanking(posts, asked, 'word', 'word'));
  const receipts = readdirSync(join(scratch, 'work'), { recursive: true }).filter((name) => /pass.*\.json$/.test(name));
  const segments = receipts.map(
    (name) => JSON.parse(readFileSync(join(scratch, 'work', name), 'utf8')).segments.length,
  );
  expect(Math.max(...segments)).toBeGreaterThan(1);
});

test('--where on the key and the group of a row selects exactly the posts that it counted', async () => {
  const KEYS = {
    words: ['word', 'word'],
    hashtags: ['hashtag', 'hashtag'],
    mentions: ['mention', 'handle'],
    links: ['link', 'url'],
    domains: ['domain', 'domain'],
    users: ['user', 'handle'],
    languages: ['language', 'language'],
    values: ['coded.label', 'value'],
  };
  const groups = maybe('coded.label', 'coded.themes.name', 'weekday');
  const property = fc.asyncProperty(fc.nat(), groups, fc.nat(), async (seed, group, pick) => {
    const input = [tempFolder({ a: jsonLines(labelledPosts(60, seed)) })];
    const request = { input, group, count: 'posts', top: 'all' };
    const { results } = await runEngine({ ...request, jobs: Object.keys(KEYS), rank: ['coded.label'] });
    for (const [job, [field, column]] of Object.entries(KEYS)) {
      const row = results[job][pick % results[job].length];
      const pairs = [[field, row[column]], ...(group ? [[group, row.group]] : [])];
      const where = pairs.map(([name, value]) => conditionText({ field: name, operator: '=', values: [value] }));
      const narrowed = await runEngine({ ...request, where, jobs: [job], ...(job === 'values' && { rank: [field] }) });
      // As many posts, and all of them among those that the row counted.
      expect(narrowed.stats.selected, String(where)).toBe(row.count);
      expect(narrowed.results[job]).toContainEqual(row);
    }
  });
  await fc.assert(property, { seed: 3, numRuns: 6, unbiased: true, endOnFailure: true });
});
