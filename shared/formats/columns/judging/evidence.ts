import { DAY_MS } from '../../../text/time-zone.ts';
import { clockIn, hasZone, parseTime } from '../../posts/time.ts';
import type { Column } from '../column.ts';
import { wordCount } from '../prose.ts';
import { isQuotedString, unquoted } from '../python-literal.ts';
import { cellText, hasFields, isListOfStrings } from '../values.ts';
import { type Name, readName } from './names.ts';

/** Enough to tell a column's kind, and few enough for every range of a file to look at. */
const MAX_TESTED_CELLS = 60;
/** A few cells of any column are broken. */
const MOST = 0.8;

const FLAG = /^(?:true|false|t|f|yes|no|y|n|[01](?:\.0)?|verdadero|falso|wahr|falsch|vrai|faux)$/i;
const NUMBER = /^-?\d[\d.,]*(?:e[+-]?\d+)?$/i;
const LINK = /^https?:\S+$/;

function timeIn(cell: string): number | undefined {
  return parseTime(cell, 'dmy') ?? parseTime(cell, 'mdy');
}

/** An earlier time is a count or a duration, which only happens to parse. */
const EARLIEST_NUMERIC_MS = Date.UTC(1980, 0);

function isTime(cell: string): boolean {
  const timeMs = timeIn(cell);
  return timeMs !== undefined && (timeMs >= EARLIEST_NUMERIC_MS || !NUMBER.test(cell));
}

/** What a column's name and its cells in the sample show. Nothing is worked out before it is asked for. */
export class Evidence<R> {
  readonly name: Name;
  private knownCells: string[] | undefined;
  private knownTested: string[] | undefined;

  constructor(
    readonly column: Column<R>,
    private readonly sample: readonly R[],
  ) {
    this.name = readName(column.name);
  }

  /** One for each record, and empty where it has no value. A list of strings is one text. */
  get cells(): string[] {
    this.knownCells ??= this.sample.map((record) => {
      const value = this.column.read(record);
      const cell = cellText(isListOfStrings(value) ? value.join('\n') : value) ?? '';
      return isQuotedString(cell) ? unquoted(cell) : cell;
    });
    return this.knownCells;
  }

  get isEmpty(): boolean {
    return this.tested.length === 0;
  }

  /** Whether it holds records of its own, which look like empty cells. */
  get holdsRecords(): boolean {
    return this.sample.some((record) => [this.column.read(record)].flat().some(hasFields));
  }

  get filledShare(): number {
    return this.cells.filter(Boolean).length / this.cells.length;
  }

  /** The share of its values that repeat no other. */
  get variety(): number {
    const filled = this.cells.filter(Boolean);
    return new Set(filled).size / filled.length;
  }

  get wordsPerCell(): number {
    return this.tested.reduce((sum, cell) => sum + wordCount(cell.slice(0, 200)), 0) / this.tested.length;
  }

  get isFlag(): boolean {
    return this.share((cell) => FLAG.test(cell)) === 1;
  }

  /** Unlike 0 and 1, these words can be nobody's id. */
  get isFlagInWords(): boolean {
    return this.mostly((cell) => /^(?:true|false)$/i.test(cell));
  }

  get isNumbers(): boolean {
    return this.mostly((cell) => NUMBER.test(cell));
  }

  get isLinks(): boolean {
    return this.mostly((cell) => LINK.test(cell));
  }

  get timeShare(): number {
    return this.share(isTime);
  }

  /** Times that could not as well be counts or ids. */
  get isWrittenTimes(): boolean {
    return !this.isNumbers && this.mostly(isTime);
  }

  get isDaysOnly(): boolean {
    return this.mostly((cell) => (timeIn(cell) ?? 0) % DAY_MS === 0);
  }

  get hasZones(): boolean {
    return this.mostly(hasZone);
  }

  get isClocks(): boolean {
    return this.mostly((cell) => clockIn(cell) !== undefined);
  }

  mostly(test: (cell: string) => boolean): boolean {
    return this.share(test) >= MOST;
  }

  private share(test: (cell: string) => boolean): number {
    return this.tested.filter(test).length / (this.tested.length || 1);
  }

  private get tested(): string[] {
    if (!this.knownTested) {
      const filled = this.cells.filter(Boolean);
      const step = Math.ceil(filled.length / MAX_TESTED_CELLS);
      this.knownTested = filled.filter((_, at) => at % step === 0);
    }
    return this.knownTested;
  }
}

/** The share of the pairs in two columns in which the first value settles the second. */
export function settledShare(first: readonly string[], second: readonly string[]): number {
  const rows = [...first.keys()].filter((row) => first[row] && second[row]);
  const pairs = new Set(rows.map((row) => `${first[row]}\0${second[row]}`));
  return pairs.size === 0 ? 1 : new Set(rows.map((row) => first[row])).size / pairs.size;
}
