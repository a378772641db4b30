import { isUtf8 } from 'node:buffer';
import { forEachLine } from '../../bytes/lines.ts';
import type { NewsMentions } from '../../records.ts';
import { dayOfStamp } from '../../text/days.ts';
import type { LineFormat } from '../format.ts';

const TAB = 0x09;
const QUOTE = 0x22;
const COMMA = 0x2c;
const SEMICOLON = 0x3b;
const COLUMN_COUNT = 27;
/** Counted from 1, as in GDELT's codebook. */
const DATE_COLUMN = 2;
const ALL_NAMES_COLUMN = 24;

/** A record id, with a `T` if the article was translated, and a date. */
export const GKG_ROW_START = /^\d{14}-T?\d+\t\d+\t/m;

const DAMAGED_NAMES = 'some GDELT names hold bytes that are not UTF-8, and are counted with U+FFFD in their place';
const QUOTED_NAMES = 'a spreadsheet has saved some GDELT rows again, and may have cut long cells or changed accents';

const items = (cell: string) => cell.split(';');

/** Each field's column, and how its values are found there. A location is `type#name#country#…`. */
const FIELDS = new Map<string, [column: number, valuesIn: (cell: string) => string[]]>([
  ['source', [4, (cell) => [cell]]],
  ['link', [5, (cell) => [cell]]],
  ['theme', [8, items]],
  ['country', [10, (cell) => items(cell).map((location) => location.split('#')[2] ?? '')]],
  ['person', [12, items]],
  ['organization', [14, items]],
  ['tone', [16, (cell) => cell.split(',', 1)]],
]);

/** The names of `Name,offset;Name,offset` in `[start, end)`. A name may hold commas itself. */
class AllNames implements NewsMentions {
  readonly kind = 'mentions';

  constructor(
    readonly day: string,
    private readonly column: (number: number) => string,
    private readonly bytes: Buffer,
    private readonly start: number,
    private readonly end: number,
  ) {}

  get timeMs(): number {
    return Date.parse(this.day + this.column(DATE_COLUMN).replace(/^\d{8}(\d\d)(\d\d)(\d\d)$/, 'T$1:$2:$3Z'));
  }

  values(name: string): string[] {
    const [column, valuesIn] = FIELDS.get(name.replace(/^\./, '')) ?? [];
    if (!column || !valuesIn) return [];
    const cell = this.column(column).replace(/^"(.*)"$/s, (_, inner) => inner.replaceAll('""', '"'));
    return [...new Set(valuesIn(cell).map((value) => value.trim()))].filter(Boolean);
  }

  forEachName(visit: (bytes: Uint8Array, start: number, end: number) => void): void {
    const { bytes, end } = this;
    for (let start = this.start, next = start; start < end; start = ++next) {
      while (next < end && bytes[next] !== SEMICOLON) next++;
      let comma = next - 1;
      while (comma >= start && bytes[comma] !== COMMA) comma--;
      const nameEnd = comma < start ? next : comma;
      if (nameEnd > start) visit(bytes, start, nameEnd);
    }
  }
}

/** GDELT's Global Knowledge Graph 2.x. Of a row's 12 kB or so, only two short columns are decoded. */
export const gkg: LineFormat = {
  name: 'gkg',
  yields: 'mentions',
  readsRawBytes: true,
  recognises: ({ name, text }) => GKG_ROW_START.test(text) || (/\.gkg\.csv$/i.test(name) && text.includes('\t')),
  readLines({ bytes, offset }, sink) {
    const tabFrom = (at: number) => {
      // Many columns are empty, and a look is cheaper than a search.
      const tab = bytes[at] === TAB ? at : bytes.indexOf(TAB, at);
      return tab < 0 ? bytes.length : tab;
    };
    // Column n lies between bounds n - 1 and n.
    const bounds = new Int32Array(COLUMN_COUNT);
    const column = (number: number) => bytes.toString('utf8', bounds[number - 1]! + 1, bounds[number]!);
    let tab = -1;

    forEachLine(bytes, (start, end) => {
      let columns = 1;
      if (tab < start) tab = tabFrom(start);
      for (; tab < end; tab = tabFrom(tab + 1), columns++) if (columns < COLUMN_COUNT) bounds[columns] = tab;
      if (columns !== COLUMN_COUNT) {
        return sink.skip('malformed', offset + start, `a GKG row has ${COLUMN_COUNT} columns, not ${columns}`);
      }
      const day = dayOfStamp(column(DATE_COLUMN));
      if (!day) return sink.skip('malformed', offset + start, `column ${DATE_COLUMN} is no YYYYMMDDHHMMSS date`);
      const [from, to] = [bounds[ALL_NAMES_COLUMN - 1]! + 1, bounds[ALL_NAMES_COLUMN]!];
      // As published, the column ends in a number. A spreadsheet that saves it again puts quotes around it.
      const isQuoted = bytes[from] === QUOTE && bytes[to - 1] === QUOTE;
      const isValid = isUtf8(bytes.subarray(from, to));
      if (isValid && !isQuoted) return sink.record(new AllNames(day, column, bytes, from, to), offset + start);
      if (!isValid) sink.warn?.(DAMAGED_NAMES);
      if (isQuoted) sink.warn?.(QUOTED_NAMES);
      const names = column(ALL_NAMES_COLUMN);
      const mended = Buffer.from(isQuoted ? names.slice(1, -1).replaceAll('""', '"') : names);
      sink.record(new AllNames(day, column, mended, 0, mended.length), offset + start);
    });
  },
};
