import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { runEngine, runOnFiles } from '../support/engine.ts';
import { tempFolder } from '../support/files.ts';
import { gkgRow } from '../support/news.ts';

const FILES = {
  'news.gkg.csv': [
    gkgRow(['Quito', '"Lima"'], '20260303000000'),
    gkgRow(['Lima', 'Lima', 'Lima', 'Quito', 'Type ParentCategory']),
    gkgRow(['Quito']),
  ].join(''),
};

async function rowsOf(files, request) {
  const { results } = await runOnFiles(files, request);
  return results.topics.map(({ day, topic, count }) => `${day} ${topic} ${count}`);
}

test.each([
  [{}, ['2026-03-02 Quito 2', '2026-03-02 Lima 1', '2026-03-03 "Lima" 1', '2026-03-03 Quito 1']],
  [{ mentions: true, to: '2026-03-02' }, ['2026-03-02 Lima 3', '2026-03-02 Quito 2']],
  [{ from: '2026-03-03', top: 1 }, ['2026-03-03 "Lima" 1']],
  [{ exclude: ['Quito', '"Lima"'] }, ['2026-03-02 Lima 1']],
])('%j ranks the names of each day', async (request, rows) => {
  expect(await rowsOf(FILES, request)).toEqual(rows);
});

test('a file is left unopened only if its published name rules it out', async () => {
  const unreadable = Buffer.from([0x1f, 0x8b, 0, 0]);
  const files = {
    '20260301234500.gkg.csv.zip': unreadable,
    '20260303001500.translation.gkg.csv': unreadable,
    '20260304000000.gkg.csv': unreadable,
    '20260303000000.gkg.csv': gkgRow(['Midnight'], '20260302235900') + gkgRow(['Next Day'], '20260303000000'),
    'since-20260101000000.gkg.csv': gkgRow(['Joined']),
  };
  const { results, stats } = await runOnFiles(files, { from: '2026-03-02', to: '2026-03-02' });
  expect([stats.files, results.topics.map(({ topic }) => topic)]).toEqual([2, ['Joined', 'Midnight']]);
});

test('days that leave out every file give an empty ranking', async () => {
  expect(
    await rowsOf({ '20260302091500.gkg.csv': gkgRow(['Lima']) }, { jobs: ['topics'], from: '2027-01-01' }),
  ).toEqual([]);
});

test.each([
  [{ from: '2026-02-30' }, '"from" must be a day'],
  [{ to: '20260302' }, '"to" must be a day'],
  [{ from: '2026-03-03', to: '2026-03-02' }, 'is after "to"'],
])('%j is refused', async (request, message) => {
  await expect(runOnFiles(FILES, request)).rejects.toThrow(message);
});

test('topics.jsonl has one day a line, under the key data', async () => {
  const output = `${tempFolder()}/out`;
  await runOnFiles(FILES, { output });
  expect(readFileSync(`${output}/topics.jsonl`, 'utf8')).toBe(
    '{"data":"2026-03-02","result":[{"topic":"Quito","count":2},{"topic":"Lima","count":1}]}\n' +
      '{"data":"2026-03-03","result":[{"topic":"\\"Lima\\"","count":1},{"topic":"Quito","count":1}]}\n',
  );
});

test('splits and partitions change no row of the example request', async () => {
  const request = { ...JSON.parse(readFileSync('events/topics.json', 'utf8')), input: ['samples/news.gkg.csv'] };
  const whole = await runEngine(request);
  const split = await runEngine({ ...request, splitSize: 700, partitions: 3 });
  expect(whole.results.topics[0]).toEqual({ day: '2026-03-02', topic: 'Harbour Council', count: 11 });
  expect(split.stats.splits).toBeGreaterThan(5);
  expect(split.results).toEqual(whole.results);
});

test('a name with a byte that is not UTF-8 is counted, with a warning', async () => {
  const { results, warnings } = await runOnFiles({ 'a.gkg.csv': Buffer.from(gkgRow(['Bogotá']), 'latin1') });
  expect(results.topics).toMatchObject([{ topic: 'Bogot\ufffd', count: 1 }]);
  expect(warnings).toEqual([expect.stringContaining('not UTF-8')]);
});
