import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { openStream, run } from '../../cli/api.ts';
import { readSummary } from '../../shared/results/summary-file.ts';
import { folderStorage } from '../../shared/storage/folder.ts';
import { tempFolder } from '../support/files.ts';

const capturedFolder = (name) => fileURLToPath(new URL(`captured/${name}`, import.meta.url));
const CAPTURED = capturedFolder('batch');

const RUNS = [
  {
    captured: 'batch',
    results: 'results',
    fileCount: 12,
    hasCache: true,
    request: () => ({ languages: ['en', 'es'], top: 3 }),
  },
  {
    captured: '0.2/batch',
    results: 'results',
    fileCount: 29,
    request: () => ({ jobs: ['all'], languages: ['en', 'es'], top: 3, unique: true, export: 'csv' }),
  },
  {
    captured: '0.2/batch',
    results: 'periods',
    fileCount: 5,
    hasCache: true,
    request: (folder) => ({
      jobs: ['hashtags', 'users', 'retweetNetwork'],
      top: 3,
      by: 'day',
      timezone: 'Europe/Madrid',
      count: 'accounts',
      pseudonymise: join(folder, 'key'),
    }),
  },
];

const readText = (...path) => fs.readFileSync(join(...path), 'utf8');

/** A copy of the captured files, in which the placeholder `/data` is the copy's own folder. */
function restored(captured) {
  const folder = tempFolder();
  fs.cpSync(capturedFolder(captured), folder, { recursive: true });
  for (const name of fs.readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.json'))) {
    fs.writeFileSync(join(folder, name), readText(folder, name).replaceAll('"/data/', `"${folder}/`));
  }
  return folder;
}

/** Gives the cache's split the id that the release would give the restored input, whose file times are new. */
function adoptCache(folder) {
  const partials = join(folder, 'cache', fs.readdirSync(join(folder, 'cache'))[0]);
  const [{ ids, locations }] = JSON.parse(readText(partials, 'divisions.json'));
  const pieces = locations.map((location) => {
    const { size, mtimeNs, ctimeNs } = fs.statSync(location, { bigint: true });
    return [location, `${size}-${mtimeNs}-${ctimeNs}`, null];
  });
  const id = createHash('sha256').update(JSON.stringify(pieces)).digest('hex').slice(0, 32);
  fs.renameSync(join(partials, `${ids[0]}.json`), join(partials, `${id}.json`));
  fs.writeFileSync(join(partials, 'divisions.json'), JSON.stringify([{ ids: [id], locations }]));
}

/** Today's summary may have more fields, jobs and warnings than the released one, but no other counts. */
function expectSameAnswers(summary, released) {
  // With pseudonyms, a summary leaves out the folders above its files, which may name their owner.
  const key = released.request.pseudonymise;
  const shown = key ? JSON.parse(JSON.stringify(released).replaceAll(`${dirname(key)}/`, '')) : released;
  const { warnings, outputs, stats, icu, ...rest } = shown;
  const { seconds, bytes, reusedBytes, ...counts } = stats;
  expect(summary).toMatchObject({ ...rest, stats: counts });
  expect(summary).toMatchObject({
    stats: { seconds: expect.any(Number), bytes: expect.any(Number) },
    warnings: expect.any(Array),
    outputs: expect.arrayContaining(outputs),
  });
}

describe.each(RUNS)('$results of $captured', ({ captured, results, request, fileCount, hasCache }) => {
  const original = join(capturedFolder(captured), results);

  /** Repeats the run in a restored copy, and expects the released summary and the released files, byte for byte. */
  async function expectSameRun(folder, fields, options = {}) {
    const released = JSON.parse(readText(folder, results, 'summary.json'));
    const files = released.outputs.filter((name) => name !== 'report.html');
    expect(files).toHaveLength(fileCount);
    const output = join(folder, results);
    for (const name of files) fs.writeFileSync(join(output, name), 'to be replaced');
    const summary = await run({ ...request(folder), input: [join(folder, 'input')], output, ...fields }, options);
    expectSameAnswers(summary, released);
    for (const name of files) expect(readText(output, name), name).toBe(readText(original, name));
  }

  test('the summary is read whole', async () => {
    const { summary } = await readSummary(folderStorage, join(original, 'summary.json'));
    expect(summary).toMatchObject(JSON.parse(readText(original, 'summary.json')));
  });

  test('the folder is kept, or with force replaced by the same files', async () => {
    await expect(expectSameRun(restored(captured), {})).rejects.toThrow('--force');
    await expectSameRun(restored(captured), { force: true });
  });

  if (!hasCache) return;
  test('the cache gives the same answers, whether it is reused or recomputed', async () => {
    const folder = restored(captured);
    adoptCache(folder);
    await expectSameRun(folder, { force: true }, { cache: join(folder, 'cache') });
  });
});

test('released saved articles give the same rankings, and still name their missing feed', async () => {
  const folder = restored('batch');
  const summary = await run({ input: [join(folder, 'articles.jsonl')], top: 'all' });
  const { inputs, ...released } = JSON.parse(readText(folder, 'articles-summary.json'));
  expectSameAnswers(summary, released);
  expect(summary.complete).toBe(false);
});

test('a replay gives the released windows and totals', async () => {
  const released = readText(CAPTURED, 'windows.jsonl').trim().split('\n');
  const stream = openStream({ sources: [join(CAPTURED, 'input/tweets.jsonl')], top: 3 });
  for (const line of released) expect((await stream.next()).value).toMatchObject(JSON.parse(line));
  expect(await stream.next()).toMatchObject({
    done: true,
    value: { posts: 39, outOfOrder: 0, late: 0, skipped: { notice: 2, incomplete: 0, malformed: 1 } },
  });
});
