import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { csvRows } from '../../shared/results/csv.ts';

test('any cell reads back as it was, behind a quote where it would be a formula', () => {
  const cell = fc.string({ unit: fc.constantFrom(...'aé日1 ",;\t\r\n=+-@＝😀'), maxLength: 4 });
  const property = fc.property(cell, cell, (first, second) => {
    const rows = parse(csvRows(['first', 'second', 'count'], [{ first, second, count: 3 }]), {
      record_delimiter: '\n',
    });
    const inert = [first, second].map((text) => (/^[=+\-@＝\t\r]/.test(text) ? `'${text}` : text));
    return JSON.stringify(rows) === JSON.stringify([[...inert, '3']]);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test.each([';', '\t', '\r'])('a cell with %j is quoted, since some spreadsheets start a new cell there', (mark) => {
  expect(csvRows(['text', 'count'], [{ text: `a${mark}=1`, count: 3 }])).toBe(`"a${mark}=1",3\n`);
});
