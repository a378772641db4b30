import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { openStream, run } from '../../cli/api.ts';
import { readSummary } from '../../shared/results/summary-file.ts';
import { folderStorage } from '../../shared/storage/folder.ts';
import { tempFolder } from '../support/files.ts';

const CAPTURED = fileURLToPath(new URL('captured/batch', import.meta.url));
const REQUEST = { languages: ['en', 'es'], top: 3 };

const readText = (...path) => fs.readFileSync(join(...path), 'utf8');

/** A copy of the captured files, in which the placeholder `/data` is the copy's own folder. */
function restored() {
  const folder = tempFolder();
  fs.cpSync(CAPTURED, folder, { recursive: true });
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
  const { warnings, outputs, stats, ...rest } = released;
  const { seconds, bytes, ...counts } = stats;
  expect(summary).toMatchObject({ ...rest, stats: counts });
  expect(summary).toMatchObject({
    stats: { seconds: expect.any(Number), bytes: expect.any(Number) },
    warnings: expect.any(Array),
    outputs: expect.arrayContaining(outputs),
  });
}

test('a released summary is read whole', async () => {
  const { summary } = await readSummary(folderStorage, join(CAPTURED, 'results/summary.json'));
  expect(summary).toMatchObject(JSON.parse(readText(CAPTURED, 'results/summary.json')));
});

test('a released result folder is kept, or with force replaced by the same files, byte for byte', async () => {
  const folder = restored();
  const output = join(folder, 'results');
  const released = JSON.parse(readText(output, 'summary.json'));
  const request = { ...REQUEST, input: [join(folder, 'input')], output };
  await expect(run(request)).rejects.toThrow('--force');

  const files = released.outputs.filter((name) => name !== 'report.html');
  for (const name of files) fs.writeFileSync(join(output, name), 'to be replaced');
  expectSameAnswers(await run({ ...request, force: true }), released);
  expect(files).toHaveLength(12);
  for (const name of files) expect(readText(output, name), name).toBe(readText(CAPTURED, 'results', name));
});

test('a released cache gives the same answers, whether it is reused or recomputed', async () => {
  const folder = restored();
  adoptCache(folder);
  const output = join(folder, 'again');
  const released = JSON.parse(readText(folder, 'results/summary.json'));
  const summary = await run({ ...REQUEST, input: [join(folder, 'input')], output }, { cache: join(folder, 'cache') });
  expect(summary.results).toMatchObject(released.results);
  expect(summary.stats).toMatchObject({ records: released.stats.records, skipped: released.stats.skipped });
  expect(readText(output, 'filter-es.jsonl')).toBe(readText(CAPTURED, 'results/filter-es.jsonl'));
});

test('released saved articles give the same rankings, and still name their missing feed', async () => {
  const folder = restored();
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
