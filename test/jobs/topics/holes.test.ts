import { expect, test } from 'vitest';
import { startsRun } from '../../../shared/input/ignored-files.ts';
import { holeWarnings } from '../../../shared/jobs/topics/holes.ts';
import { runOnFiles } from '../../support/engine.ts';
import { gkgRow } from '../../support/news.ts';

const range = (from, to, step = 1) => Array.from({ length: Math.ceil((to - from) / step) }, (_, n) => from + n * step);

/** The published name of the file that is this many quarters of an hour into March. */
function nameAt(quarter, series = '') {
  const stamp = new Date(Date.UTC(2026, 2, 1, 0, quarter * 15)).toISOString().replace(/\D/g, '').slice(0, 14);
  return `${stamp}.${series}gkg.csv.zip`;
}

const namesAt = (quarters, series) => quarters.map((quarter) => nameAt(quarter, series));
const holesIn = (names) => holeWarnings(names, () => true).map((warning) => warning.split(';')[0]);

test.each([
  [[0, 1, 3], '15 minutes apart, with 1 file missing: 1 on 2026-03-01'],
  [[...range(0, 94), ...range(97, 99)], '15 minutes apart, with 3 files missing: 2 on 2026-03-01, 1 on 2026-03-02'],
  [[...range(0, 96), ...range(384, 390)], 'with 288 files missing: 96 a day from 2026-03-02 to 2026-03-04'],
  [[0, 4, 8, 16], '60 minutes apart, with 1 file missing'],
  [[0, 96, 192, 384], '1 day apart, with 1 file missing: 1 on 2026-03-04'],
  [range(0, 96 * 30).filter((quarter) => quarter % 192 !== 5), '1 on 2026-03-23, and 3 on 3 later days'],
])('holes are summed up by day: case %#', (quarters, expected) => {
  expect(holesIn(namesAt(quarters).reverse())).toEqual([expect.stringContaining(expected)]);
});

test.each([
  ['a whole series', range(0, 200)],
  ['one file an hour', range(0, 200, 4)],
  ['files picked here and there', [0, 1, 7, 40, 300]],
  ['two files', [0, 50]],
])('there is no hole in %s', (_, quarters) => {
  expect(holesIn(namesAt(quarters))).toEqual([]);
});

test('a translated file fills no hole among the English ones', () => {
  expect(holesIn([...namesAt([0, 1, 3]), ...namesAt([0, 1, 2, 3], 'translation.')])).toEqual([
    'the GDELT files are 15 minutes apart, with 1 file missing: 1 on 2026-03-01',
  ]);
});

test('a run warns of the holes on its own days, also at their edges, and stays complete', async () => {
  const files = Object.fromEntries(namesAt([91, 93, 94, 95, 97, 98]).map((name) => [name, gkgRow(['Lima'])]));
  expect(await runOnFiles(files, { from: '2026-03-02' })).toMatchObject({
    complete: true,
    warnings: [expect.stringContaining('with 1 file missing: 1 on 2026-03-02;')],
  });
});

const ROW = gkgRow(['Alder, Finch', 'Quito']);
const MANGLED = 'is a GDELT GKG file that a spreadsheet has mangled';

test.each([
  [nameAt(1), '', 'is named as a GDELT GKG file but is empty'],
  [nameAt(1), '<html>\n\t<h1>404 Not Found</h1></html>', 'is named as a GDELT GKG file but holds a web page'],
  [nameAt(1), 'The page at Example Host was not found.', 'is named as a GDELT GKG file but holds no GKG rows'],
  ['rounded.gkg.csv', ROW.replace('\t20260302091500', '\t2.02603E+13'), MANGLED],
  ['semicolons.csv', ROW.replace('\t20260302091500', '\t2,02603E+13').replaceAll('\t', ';'), MANGLED],
  ['spaces.gkg.csv', ROW.replace('\t20260302091500', '\t20 260 302 091 500'), MANGLED],
  ['commas.csv', ROW.replaceAll('\t', ','), MANGLED],
])('a broken file makes a run incomplete, and alone fails it: case %#', async (name, content, fault) => {
  const summary = await runOnFiles({ [nameAt(0)]: gkgRow(['Lima']), [name]: content });
  expect(summary).toMatchObject({ complete: false, warnings: [expect.stringContaining(`${name}: ${fault}`)] });
  expect(summary.results).toEqual({ topics: [{ day: '2026-03-02', topic: 'Lima', count: 1 }] });
  await expect(runOnFiles({ [name]: content })).rejects.toThrow(fault);
});

test('the quotes that a spreadsheet puts around the names are no part of them', async () => {
  const { results, warnings } = await runOnFiles({ 'a.gkg.csv': ROW.replace(/Alder.*40/, '"$&;The ""Ark"",80"') });
  expect(results.topics.map(({ topic }) => topic)).toEqual(['Alder, Finch', 'Quito', 'The "Ark"']);
  expect(warnings).toEqual([expect.stringContaining('a spreadsheet has saved')]);
});

test('an empty download starts no unattended run', () => {
  expect([0, 1].map((size) => startsRun(nameAt(0), { size }))).toEqual([false, true]);
});
