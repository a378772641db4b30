import { copyBlock } from '../../bytes/chunks.ts';
import { LINE_FEED, type LineBlock, slicesOf } from '../../bytes/lines.ts';
import type { NewsMentions, Utf8 } from '../../records.ts';
import { dayOfStamp } from '../../text/days.ts';
import { decoded, ifValid, spanOf, wholeNumberIn } from '../../text/span.ts';
import { BLOCK, kernels, setAside, workspace } from '../../text/workspace.ts';
import type { LineFormat, RecordSink } from '../format.ts';

const QUOTE = 0x22;
const COLUMN_COUNT = 27;
/** Counted from 1, as in GDELT's codebook. */
const DATE_COLUMN = 2;
const ALL_NAMES_COLUMN = 24;
const STAMP_LENGTH = 14;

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

/** Words of the workspace: where the row in hand ends, and then where each of its columns but the last does. */
const BOUNDS = Math.ceil(setAside(COLUMN_COUNT * 4) / 4);

/** For any column but the first and the last. */
function bytesOf(column: number): Utf8 {
  return spanOf(workspace.words[BOUNDS + column - 1]! + 1, workspace.words[BOUNDS + column]!);
}

const cellOf = (column: number) => decoded(bytesOf(column));

/** The row in hand. `[list, listEnd)` are the words of the workspace that say where its names lie. */
class GkgRow implements NewsMentions {
  readonly kind = 'mentions';

  constructor(
    readonly day: string,
    private readonly list: number,
    private readonly listEnd: number,
  ) {}

  get timeMs(): number {
    return Date.parse(this.day + cellOf(DATE_COLUMN).replace(/^\d{8}(\d\d)(\d\d)(\d\d)$/, 'T$1:$2:$3Z'));
  }

  values(name: string): string[] {
    const [column, valuesIn] = FIELDS.get(name.replace(/^\./, '')) ?? [];
    if (!column || !valuesIn) return [];
    const cell = cellOf(column).replace(/^"(.*)"$/s, (_, inner) => inner.replaceAll('""', '"'));
    return [...new Set(valuesIn(cell).map((value) => value.trim()))].filter(Boolean);
  }

  forEachName(visit: (name: Utf8) => void): void {
    const { words } = workspace;
    for (let at = this.list; at < this.listEnd; at += 2) visit(spanOf(words[at]!, words[at + 1]!));
  }
}

/** The names of the row in hand as valid UTF-8. If they have to be mended, they are written from `free` on. */
function namesOfRow(free: number, sink: RecordSink): Utf8 {
  const cell = bytesOf(ALL_NAMES_COLUMN);
  // As published, the column ends in a number. A spreadsheet that saves it again puts quotes around it.
  const isQuoted = workspace.bytes[cell.start] === QUOTE && workspace.bytes[cell.end - 1] === QUOTE;
  const isValid = ifValid(cell);
  if (isValid && !isQuoted) return cell;
  if (!isValid) sink.warn?.(DAMAGED_NAMES);
  if (isQuoted) sink.warn?.(QUOTED_NAMES);
  const names = cellOf(ALL_NAMES_COLUMN);
  const mended = Buffer.from(isQuoted ? names.slice(1, -1).replaceAll('""', '"') : names);
  workspace.makeRoom(free + mended.length - BLOCK);
  return spanOf(free, free + mended.copy(workspace.bytes, free));
}

function rowOf(day: string, { start, end }: Utf8, free: number): GkgRow {
  const list = Math.ceil(Math.max(free, end) / 4);
  // A name and its semicolon take two bytes at least, and eight in the list.
  workspace.makeRoom((list + end - start) * 4 - BLOCK);
  return new GkgRow(day, list, kernels.listNames(start, end, list * 4) / 4);
}

/** The rows of one file have the same stamp. */
let last: { stamp?: number; day?: string } = {};

function dayOfRow(): string | undefined {
  const cell = bytesOf(DATE_COLUMN);
  const stamp = cell.end - cell.start === STAMP_LENGTH ? wholeNumberIn(cell) : undefined;
  if (stamp !== last.stamp) last = { stamp, day: dayOfStamp(decoded(cell)) };
  return last.day;
}

function faultOf(columns: number): string {
  return columns === COLUMN_COUNT
    ? `column ${DATE_COLUMN} is no YYYYMMDDHHMMSS date`
    : `a GKG row has ${COLUMN_COUNT} columns, not ${columns}`;
}

function readSlice({ bytes, offset }: LineBlock, sink: RecordSink): void {
  const free = BLOCK + bytes.length + 1;
  workspace.makeRoom(free - BLOCK);
  copyBlock(bytes, workspace.bytes, BLOCK);
  workspace.bytes[free - 1] = LINE_FEED;
  for (let start = BLOCK, end = 0; start < free; start = end + 1) {
    const columns = kernels.findTabs(start, free, BOUNDS * 4, COLUMN_COUNT - 1);
    const day = columns === COLUMN_COUNT && dayOfRow();
    const at = offset + start - BLOCK;
    end = workspace.words[BOUNDS]!;
    if (day) sink.record(rowOf(day, namesOfRow(free, sink), free), at);
    else if (/[^ \t\r]/.test(decoded({ start, end }))) sink.skip('malformed', at, faultOf(columns));
  }
}

/** GDELT's Global Knowledge Graph 2.x. Of a row's 12 kB or so, only two short columns are looked at. */
export const gkg: LineFormat = {
  name: 'gkg',
  yields: 'mentions',
  readsRawBytes: true,
  recognises: ({ name, text }) => GKG_ROW_START.test(text) || (/\.gkg\.csv$/i.test(name) && text.includes('\t')),
  readLines(block, sink) {
    for (const slice of slicesOf(block)) readSlice(slice, sink);
  },
};
