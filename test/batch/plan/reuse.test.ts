import { readdirSync, readFileSync, rmSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { CUTS_ENDING } from '../../../shared/batch/layout.ts';
import { loadPlan } from '../../../shared/batch/plan/store.ts';
import { field } from '../../../shared/engine/field.ts';
import { TEXT } from '../../../shared/engine/value-types.ts';
import { JOBS } from '../../../shared/jobs/registry.ts';
import { folderStorage } from '../../../shared/storage/folder.ts';
import { runEngine } from '../../support/engine.ts';
import { jsonLines, tempFolder } from '../../support/files.ts';
import { someTweets } from '../../support/random-tweets.ts';

const build = vi.hoisted(() => ({ SOURCE_HASH: 'first' }));
vi.mock('../../../shared/batch/plan/source-hash.generated.ts', async (real) =>
  Object.assign(build, await real(), { ...build }),
);

function archive(count, request = {}) {
  const input = tempFolder(
    Object.fromEntries(
      Array.from({ length: count }, (_, index) => [`${100 + index}.jsonl`, jsonLines(someTweets(4, index))]),
    ),
  );
  const cache = tempFolder();
  const full = (more) => ({ input: [input], top: 'all', splitSize: 20_000, ...request, ...more });
  const cached = (more, settings) => runEngine(full(more), { cache, ...settings });
  const stored = (ending) =>
    readdirSync(cache, { recursive: true })
      .filter((name) => new RegExp(`[0-9a-f]{32}(\\.\\w+)?\\.${ending}$`).test(name) && !name.endsWith(CUTS_ENDING))
      .map((name) => join(cache, name));
  return { input, cached, stored, fresh: (more) => runEngine(full(more)) };
}

test('adding one file among a hundred maps that file alone, and filter keeps the input order', async () => {
  const { input, cached, fresh } = archive(100, { languages: ['es', 'en'] });
  const [first, second, third] = [tempFolder(), tempFolder(), tempFolder()];
  expect((await cached({ output: first })).stats.reusedBytes).toBe(0);
  const added = jsonLines(someTweets(6, 999));
  writeFileSync(join(input, '150a.jsonl'), added);
  const again = await cached({ output: second });
  expect(again.stats.bytes - again.stats.reusedBytes).toBe(Buffer.byteLength(added));
  expect(again.results).toEqual((await fresh({ output: third })).results);
  expect(readFileSync(join(second, 'filter-es.jsonl'), 'utf8')).toBe(
    readFileSync(join(third, 'filter-es.jsonl'), 'utf8'),
  );
});

test('changed and deleted files are reflected', async () => {
  const { input, cached, fresh } = archive(40);
  await cached();
  writeFileSync(join(input, '103.jsonl'), jsonLines(someTweets(9, 77)));
  rmSync(join(input, '138.jsonl'));
  const again = await cached();
  expect(again.stats.records).toBe(38 * 4 + 9);
  expect(again.stats.reusedBytes).toBeGreaterThan(0);
  expect(again.results).toEqual((await fresh()).results);
});

test('partials serve another top, partition count or split size, and no other option', async () => {
  const { cached, fresh } = archive(3, { splitSize: 500 });
  const { stats } = await cached();
  const reshaped = await cached({ top: 2, partitions: 5, splitSize: 700 });
  expect(reshaped.stats.reusedBytes).toBe(stats.bytes);
  expect(reshaped.results).toEqual((await fresh({ top: 2 })).results);
  for (const option of [
    { includeRetweets: true },
    { clean: true },
    { classicText: true },
    { languages: ['es'] },
    { jobs: ['users'] },
  ]) {
    expect((await cached(option)).stats.reusedBytes).toBe(0);
  }
});

test('an interrupted run resumes with the splits that it lacks', async () => {
  const { cached, stored } = archive(1, { splitSize: 400 });
  const whole = await cached();
  rmSync(stored('json')[0]);
  const resumed = await cached();
  expect(resumed.stats.bytes - resumed.stats.reusedBytes).toBeGreaterThan(0);
  expect(resumed.stats.bytes - resumed.stats.reusedBytes).toBeLessThanOrEqual(400);
  expect(resumed.results).toEqual(whole.results);
});

test('a partial that is near its expiry is computed again', async () => {
  const { cached, stored } = archive(2);
  await cached();
  for (const receipt of stored('json')) utimesSync(receipt, 1000, 1000);
  expect((await cached({}, { maxPartialAgeMs: 60_000 })).stats.reusedBytes).toBe(0);
});

test('a damaged partial, or one of an unknown version, is named and never counted short', async () => {
  const { cached, stored } = archive(2);
  await cached();
  const [receipt] = stored('json');
  const [data] = stored('bin');
  truncateSync(data, 40);
  await expect(cached()).rejects.toThrow(`${data}: this partial is cut off`);
  writeFileSync(receipt, JSON.stringify({ version: 99 }));
  await expect(cached()).rejects.toThrow(/has partial format 99/);
});

test('a job that is added to the registry does not get the counts of the job that had its place', async () => {
  const { cached } = archive(2);
  const before = await cached();
  const lengths = {
    ...JOBS.find(({ name }) => name === 'hashtags'),
    name: 'lengths',
    ask: () => ({ key: { hashtag: field('any', TEXT, () => 'any') } }),
  };
  JOBS.unshift(lengths);
  onTestFinished(() => JOBS.shift());
  expect((await cached()).results).toEqual({
    ...before.results,
    lengths: [{ language: 'all', hashtag: 'any', count: 8 }],
  });
});

test('a new build reuses nothing, and does not go on with a run that the old one planned', async () => {
  const { cached } = archive(2);
  const scratch = tempFolder();
  await cached({}, { scratch, host: { handsOverPlan: false } });
  await expect(loadPlan(folderStorage, `${scratch}/work`)).resolves.toMatchObject({ files: 2 });
  build.SOURCE_HASH = 'second';
  await expect(loadPlan(folderStorage, `${scratch}/work`)).rejects.toThrow('was planned by another build');
  expect((await cached()).stats.reusedBytes).toBe(0);
});

test.each(['unicode', 'icu', 'cldr', 'tz'])('a runtime with other %s data reuses nothing', async (name) => {
  const { cached } = archive(1);
  await cached();
  const { versions } = process;
  Object.defineProperty(process, 'versions', { value: { ...versions, [name]: '99' } });
  onTestFinished(() => Object.defineProperty(process, 'versions', { value: versions }));
  expect((await cached()).stats.reusedBytes).toBe(0);
});

test('an edited dictionary is counted afresh, and a moved one is not', async () => {
  const entry = (label) => JSON.stringify([{ label, Category: 'PERSON', Topics: ['OTHER'], keywords: ['heron'] }]);
  const folder = tempFolder({ 'a.txt': 'The heron waits.\n', 'a.json': entry('Old'), 'b.json': entry('Old') });
  const cache = tempFolder();
  const run = (name) =>
    runEngine({ input: [join(folder, 'a.txt')], dictionary: join(folder, name), knownOnly: true }, { cache });
  await run('a.json');
  expect((await run('b.json')).stats.reusedBytes).toBeGreaterThan(0);
  writeFileSync(join(folder, 'a.json'), entry('New'));
  expect((await run('a.json')).results.entities).toMatchObject([{ entity: 'New', count: 1 }]);
});

test('a run that writes filtered posts does not reuse the partials of one that kept none', async () => {
  const { cached } = archive(1, { jobs: ['filter'] });
  await cached();
  const output = tempFolder();
  await cached({ output });
  expect(readFileSync(join(output, 'filter-all.jsonl'), 'utf8').trim().split('\n')).toHaveLength(4);
});

test("a mapper on another runtime than the planner's serves this run and no later one", async () => {
  const { cached } = archive(1);
  const { versions } = process;
  const setVersions = (value) => Object.defineProperty(process, 'versions', { value });
  const read = (location, options) => {
    if (location.endsWith('splits.jsonl')) setVersions({ ...versions, unicode: '99' });
    return folderStorage.read(location, options);
  };
  const mixed = await cached({}, { storage: { ...folderStorage, read } }).finally(() => setVersions(versions));
  expect(await cached()).toMatchObject({ results: mixed.results, stats: { reusedBytes: 0 } });
});

test('a run of one file lists no partials, and shares the ranges of a cut file with a run of the folder', async () => {
  const { input, cached } = archive(2, { splitSize: 400 });
  const listed = [];
  const list = (folder) => listed.push(folder) && folderStorage.list(folder);
  const alone = (name, splitSize) =>
    cached({ input: [join(input, name)], splitSize }, { storage: { ...folderStorage, list } });
  const { stats } = await alone('100.jsonl', 300);
  expect((await cached()).stats.reusedBytes).toBe(stats.bytes);
  const other = await alone('101.jsonl', 500);
  expect(other.stats.reusedBytes).toBe(other.stats.bytes);
  expect(listed.filter((folder) => !folder.includes('/work/'))).toEqual([]);
});
