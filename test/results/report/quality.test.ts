import { expect, test } from 'vitest';
import { commonFolder, qualityOf } from '../../../shared/results/report/quality.ts';
import { inputFile, summary } from './summaries.ts';

const usualFiles = (count) =>
  Array.from({ length: count }, (_, index) =>
    inputFile(`/data/${index}.jsonl`, { languages: { en: 700 + index, es: 300 - index } }),
  );

const flagged = (inputs) =>
  qualityOf(summary({ inputs }))
    .files.map(({ name, flags }) => [name, ...flags].join(': '))
    .filter((line) => line.includes(':'));

test.each([
  [{ records: 900, malformed: 60, incomplete: 40 }, ['odd.jsonl: 10% bad lines']],
  [{ records: 0, notice: 5, languages: {} }, ['odd.jsonl: no records']],
  [{ languages: { en: 450, es: 200, fi: 350 } }, ['odd.jsonl: unusual languages']],
  [{ languages: { en: 600, es: 400 }, malformed: 1, notice: 900 }, []],
  [{ records: 1, languages: { fi: 1 } }, []],
])('among usual files, one with %j is flagged as %j', (fields, expected) => {
  const odd = inputFile('/data/odd.jsonl', { languages: { en: 700, es: 300 }, ...fields });
  expect(flagged([...usualFiles(20), odd])).toEqual(expected);
});

test('finds no language unusual where every file has its own', () => {
  expect(flagged(['en', 'es', 'fi', 'ja'].map((code) => inputFile(code, { languages: { [code]: 1000 } })))).toEqual([]);
});

test('lists a flagged file first, and says how many files it does not list', () => {
  const inputs = [...usualFiles(199), inputFile('/data/odd.jsonl', { languages: { fi: 1000 } })];
  const { files, notes } = qualityOf(summary({ inputs, stats: { files: 120_000, unusedFiles: 119_900 } }));
  expect(files[0]).toMatchObject({ name: 'odd.jsonl', languages: [{ name: 'Finnish', share: 1 }] });
  expect(notes[0]).toContain('200 of 120,000 files');
  expect(qualityOf(summary({ inputs })).notes.join()).not.toContain('Listed');
});

test.each([
  [[], ''],
  [['/data/a.jsonl'], '/data/'],
  [['s3://bucket/input/'], 's3://bucket/'],
  [['/data/ab/x', '/data/ac/x'], '/data/'],
  [['s3://one/x', 's3://two/x'], ''],
  [['/data/x', '-'], ''],
  [['/data/x', '/other/x'], ''],
  [['C:\\data\\a', 'C:\\data\\b'], 'C:\\data\\'],
])('the folder common to %j is "%s"', (paths, folder) => {
  expect(commonFolder(paths)).toBe(folder);
});
