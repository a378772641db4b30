import { appendFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { cloudPlanSettings } from '../../../shared/batch/aws/sizing.ts';
import { draftPlan } from '../../../shared/batch/plan/plan.ts';
import { effortBytes, makeSplits } from '../../../shared/batch/plan/splits.ts';
import { savePlan } from '../../../shared/batch/plan/store.ts';
import { combine } from '../../../shared/batch/stages/combine.ts';
import { map } from '../../../shared/batch/stages/map.ts';
import { parseRequest } from '../../../shared/request.ts';
import { folderStorage } from '../../../shared/storage/folder.ts';
import { planSettings, runEngine, runOnFiles } from '../../support/engine.ts';
import { jsonLines, tempFolder } from '../../support/files.ts';
import { tweet } from '../../support/tweets.ts';

const line = jsonLines([tweet()]);
const host = { storage: folderStorage, tallyBudgetBytes: 2 ** 30 };

async function planned(input, request = {}) {
  const draft = await draftPlan(
    folderStorage,
    parseRequest({ input: [input], ...request }),
    planSettings(tempFolder()),
  );
  return { ...draft, tasks: await savePlan(host, draft) };
}

test('cuts plain files, leaves compressed ones whole, and packs small ones', async () => {
  const input = tempFolder({
    'big.jsonl': line.repeat(10),
    'big.gz': gzipSync(line.repeat(10), { level: 0 }),
    a: line,
    b: line,
  });
  const { splits } = await planned(input, { splitSize: line.length * 5 });
  const shapes = splits.map(({ pieces }) =>
    pieces.map(({ location, range }) => location.slice(input.length + 1) + (range ? `@${range.start}` : '')),
  );
  expect(shapes).toEqual([['big.gz'], ['big.jsonl@0'], [`big.jsonl@${line.length * 5}`], ['a', 'b']]);
});

test('globs match at the depth they say, and a literal name wins over a glob', async () => {
  const files = { 'a.jsonl': line, 'b.jsonl': line, 'day/c.jsonl': line, '[ab].json': line, 'a.json': line.repeat(5) };
  const records = async (...input) => (await runOnFiles(files, { input })).stats.records;
  expect(await records('*.jsonl')).toBe(2);
  expect(await records('**/*.jsonl')).toBe(3);
  expect(await records('d*')).toBe(1);
  expect(await records('[ab].json')).toBe(1);
  await expect(records('*.csv')).rejects.toThrow(/\*\.csv: matches no file/);
});

test('a file that two inputs name is read once, with a warning', async () => {
  const { stats, warnings } = await runOnFiles({ 'a.jsonl': line }, { input: ['', 'a.jsonl'] });
  expect(stats.records).toBe(1);
  expect(warnings).toEqual([expect.stringMatching(/named more than once.*a\.jsonl/)]);
});

test('results inside the input folder are not read back', async () => {
  const input = tempFolder({ 'a.jsonl': line });
  const request = { input: [input], languages: ['en'], output: join(input, 'out'), force: true };
  await runEngine(request);
  expect((await runEngine(request)).stats).toMatchObject({ files: 1, records: 1 });
});

test.each([
  ['grows', (file) => appendFileSync(file, line), /a\.jsonl: changed during the run/],
  ['goes', rmSync, /a\.jsonl: no such file/],
])('a file that %s after planning fails its mapper', async (_, change, message) => {
  const input = tempFolder({ 'a.jsonl': line });
  const { plan, tasks } = await planned(input);
  change(join(input, 'a.jsonl'));
  await expect(map(host, plan, tasks.map[0])).rejects.toThrow(message);
});

test('every range of a file is read from the version that was planned', async () => {
  const input = tempFolder({ 'a.jsonl': line.repeat(4) });
  const { plan, tasks } = await planned(input, { splitSize: 2 * line.length });
  await map(host, plan, tasks.map[0]);
  appendFileSync(join(input, 'a.jsonl'), line);
  await expect(map(host, plan, tasks.map[1])).rejects.toThrow(/a\.jsonl: changed during the run/);
});

test('a combiner refuses to go on without every partial', async () => {
  const { plan, tasks } = await planned(tempFolder({ 'a.jsonl': line.repeat(4) }), { splitSize: line.length });
  for (const task of tasks.map.slice(1)) await map(host, plan, task);
  await expect(combine(host, plan, tasks.combine[0])).rejects.toThrow(/partial is missing/);
});

test('on AWS, files that do not divide evenly still take one round of mappers', async () => {
  const objects = Array.from({ length: 100 }, (_, index) => ({ location: `s3://b/${index}`, size: 80e6, etag: '' }));
  const limit = cloudPlanSettings('bucket', 'run', 8).splitSizeBytes(100 * 80e6);
  expect(await makeSplits(folderStorage, objects, { limit, measure: effortBytes }, {})).toHaveLength(8);
});

test('by default a file that is slow to read is cut finer than one of JSON lines', async () => {
  const splitsOf = async (name) => {
    const settings = planSettings(tempFolder(), { splitSizeBytes: () => line.length * 40 });
    return (
      await draftPlan(folderStorage, parseRequest({ input: [tempFolder({ [name]: line.repeat(40) })] }), settings)
    ).splits.length;
  };
  expect(await splitsOf('a.jsonl')).toBe(1);
  expect(await splitsOf('a.txt')).toBeGreaterThan(1);
});

test('a dictionary whose encoding has to be guessed earns a warning', async () => {
  const entry = { label: 'Ávila', Category: 'LOCATION', Topics: [], keywords: [] };
  const folder = tempFolder({ 'names.json': Buffer.from(JSON.stringify([entry]), 'latin1') });
  const { results, warnings } = await runOnFiles(
    { 'a.txt': 'Hello, text, and Ávila\nMore, words, in Quito\n' },
    { dictionary: join(folder, 'names.json') },
  );
  expect(results.entities).toContainEqual(expect.objectContaining({ entity: 'Ávila', category: 'LOCATION' }));
  expect(warnings).toEqual([expect.stringMatching(/names\.json: is not UTF-8, and was read as windows-1252/i)]);
});
