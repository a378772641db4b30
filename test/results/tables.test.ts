import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { requestIn } from '../../cli/repeat.ts';
import { refuseHugeTables } from '../../shared/batch/aws/publishing.ts';
import { selectJobs } from '../../shared/jobs/requested.ts';
import { tablesOf } from '../../shared/results/tables/schema.ts';
import { runCli } from '../support/cli.ts';
import { postsOn } from '../support/days.ts';
import { runEngine, runOnFiles } from '../support/engine.ts';
import { jsonLines, tempFolder } from '../support/files.ts';
import { query, rowsIn, tableIn, unordered } from '../support/tables.ts';
import { tweet } from '../support/tweets.ts';

const DAYS = ['2026-01-01', '2026-01-02', '2026-01-03'];
const files = (posts) => ({ 'a.jsonl': jsonLines(posts) });
const daysIn = (tables, job = 'hashtags') => [
  ...new Set(
    readdirSync(join(tables, job), { recursive: true }).flatMap((path) => /day=(.*)\/./.exec(path)?.[1] ?? []),
  ),
];

test.each([
  [{ jobs: ['all'], track: ['ferry'], sample: 2, rank: ['kind'], languages: ['en', 'es'], timezone: 'Asia/Tokyo' }, 15],
  [{ jobs: ['words'], includeRetweets: true, group: 'kind', compare: true }, 1],
])(
  'DuckDB reads the rows of a run by day, with their types, for %j',
  async (options, leastTables) => {
    const tables = tempFolder();
    const request = { input: [join(process.cwd(), 'samples/week.jsonl')], ...options };
    await runEngine({ ...request, tables, partitions: 3 });
    const { results } = await runEngine({ ...request, by: 'day' });
    const written = tablesOf(selectJobs({ ...request, by: 'day' }).map(({ job }) => job)).filter(
      ({ job }) => results[job.name]?.length > 0,
    );
    expect(readdirSync(tables).sort()).toEqual(written.map(({ job }) => job.name).sort());
    expect(written.length).toBeGreaterThanOrEqual(leastTables);
    for (const { job } of written) {
      const expected = results[job.name].map((row) => Object.fromEntries(job.columns.map((name) => [name, row[name]])));
      // This fails for a job that has a number or a list in a column, and does not say so in `types`.
      expect(unordered(await rowsIn(tables, job.name)), job.name).toEqual(unordered(expected));
    }
  },
  120_000,
);

test('a file has statistics and no spreadsheet guards', async () => {
  const tables = tempFolder();
  await runOnFiles(files(postsOn(DAYS[0])), { tables, jobs: ['bigrams'] });
  const statistics = await query(
    `SELECT path_in_schema AS name, stats_min_value AS least FROM parquet_metadata('${tables}/bigrams/*/*.parquet')`,
  );
  expect(statistics).toEqual(
    expect.arrayContaining([
      { name: 'first', least: '=sum(0)' },
      { name: 'count', least: '4' },
    ]),
  );
});

test('more rows than wait in memory are all written', async () => {
  const tables = tempFolder();
  const words = (post) => Array.from({ length: 1050 }, (_, index) => `w${post}x${index}`).join(' ');
  const posts = DAYS.slice(1).flatMap((day) =>
    postsOn(day, 100).map((post, index) => ({ ...post, text: words(index) })),
  );
  await runOnFiles(files(posts), { tables, jobs: ['words'], top: 'all' });
  expect(
    await query(`SELECT count(DISTINCT word)::INT AS words, sum(count)::INT AS uses FROM ${tableIn(tables, 'words')}`),
  ).toEqual([{ words: 105_000, uses: 210_000 }]);
}, 120_000);

test('a day that is run again is replaced, loses its file if it has no rows now, and leaves the others alone', async () => {
  const tables = tempFolder();
  const request = { tables, jobs: ['hashtags', 'timeline'], top: 'all' };
  const counts = async () => (await rowsIn(tables, 'timeline')).map(({ count }) => count).sort();
  expect((await runOnFiles(files(DAYS.flatMap((day) => postsOn(day, 4))), request)).warnings).toEqual([]);

  const untagged = postsOn(DAYS[1], 5).map((post) => ({ ...post, entities: { hashtags: [] } }));
  const { warnings } = await runOnFiles(files(untagged), request);
  expect(warnings).toContainEqual(expect.stringContaining('replaced 1 day, the first being 2026-01-02'));
  expect([await counts(), daysIn(tables)]).toEqual([
    [4, 4, 5],
    [DAYS[0], DAYS[2]],
  ]);

  const stray = [...postsOn(DAYS[0], 1), ...postsOn(DAYS[1], 6)];
  const bounded = await runOnFiles(files(stray), { ...request, from: DAYS[1], to: DAYS[2] });
  expect(bounded.warnings).toContainEqual(expect.stringContaining('removed 1 day, the first being 2026-01-03'));
  expect([await counts(), daysIn(tables)]).toEqual([[4, 6], DAYS.slice(0, 2)]);
});

test("a run's first day keeps its rising hashtags, which that run cannot know", async () => {
  const tables = tempFolder();
  const posts = [...postsOn(DAYS[0], 1), ...postsOn(DAYS[1], 40)];
  await runOnFiles(files(posts), { tables, jobs: ['rising'] });
  await runOnFiles(files(posts), { tables, jobs: ['rising'], from: DAYS[1], to: DAYS[1] });
  expect(daysIn(tables, 'rising')).toEqual([DAYS[1]]);
});

test('a repeated summary writes no tables unasked, and answers no question', async () => {
  const [output, question] = [tempFolder(), { name: 'daily', version: 'a' }];
  await runOnFiles(files(postsOn(DAYS[0])), { tables: tempFolder(), output, question });
  const { fields } = await requestIn(join(output, 'summary.json'), {});
  expect([fields.by, fields.tables, fields.question]).toEqual(['day', undefined, undefined]);
});

test("GDELT's topics have their day only in the folder", async () => {
  const tables = tempFolder();
  const { results } = await runEngine({
    input: [join(process.cwd(), 'samples/outlets.gkg.csv')],
    jobs: ['topics'],
    tables,
  });
  expect(results.topics.length).toBeGreaterThan(3);
  expect(unordered(await rowsIn(tables, 'topics'))).toEqual(unordered(results.topics.map(({ day, ...row }) => row)));
});

test('posts without a time are in no table, and the run says so', async () => {
  const tables = tempFolder();
  const posts = [...postsOn(DAYS[0]), tweet({ tags: ['a'], created_at: undefined })];
  const { warnings } = await runOnFiles(files(posts), { tables, jobs: ['hashtags'] });
  expect(warnings).toContainEqual(expect.stringContaining('are in no table'));
  expect(daysIn(tables)).toEqual([DAYS[0]]);
});

test('the command writes pseudonyms, reuses its cache for other tables, and does not read its tables as input', async () => {
  const cwd = tempFolder({ 'in/2026-01-01.jsonl': jsonLines(postsOn(DAYS[0])), key: 'k'.repeat(32) });
  const period = [
    '--from',
    DAYS[0],
    '--to',
    DAYS[0],
    '--jobs',
    'users',
    '--pseudonymise',
    'key',
    '--cache',
    'cache',
    '--json',
  ];
  const run = async (...args) => JSON.parse((await runCli(['run', ...args, ...period], { cwd })).stdout);
  const first = await run('in/{yyyy}-{MM}-{dd}.jsonl', '--tables', 'in/tables');
  const { stats } = await run('in', '--tables', 'more');
  expect([stats.files, stats.reusedBytes]).toEqual([1, stats.bytes]);
  const rows = await rowsIn(join(cwd, 'more'), 'users');
  expect(unordered(rows)).toEqual(unordered(first.results.users));
  expect(JSON.stringify(await run('in', '--tables', join(tempFolder(), 'secret/t')))).not.toContain('secret/');
  expect(rows.filter(({ handle }) => handle.startsWith('user'))).toEqual([]);
});

test.each([
  [{ by: 'week' }, '--by cannot be week'],
  [{ to: '2026-01-01T12:00Z' }, 'whole days'],
  [{ compare: true }, 'needs --group'],
  [{ jobs: ['filter'] }, 'needs a job that ranks by day'],
  [{ sample: 1, keepFields: ['Day'] }, 'two columns named "day"'],
  [{ output: '/none', tables: '/none/tables' }, 'outside --out'],
])('%j is refused', async (request, message) => {
  await expect(runOnFiles(files(postsOn(DAYS[0])), { tables: tempFolder(), ...request })).rejects.toThrow(message);
});

test('on AWS, tables that one function could not hold are refused', () => {
  const of = (end) => () => refuseHugeTables({ sections: [{ kind: 'ranking', runs: [{ start: 0, end }] }] });
  expect(of(500e6)).not.toThrow();
  expect(of(500e6 + 1)).toThrow('fewer days');
});
