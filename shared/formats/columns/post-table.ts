import { USER_NAME } from '../../text/plain-codes.ts';
import { deliverPlainPosts } from '../../text/plain-posts.ts';
import { type Exporter, pathsWithin } from '../exporters/exporter.ts';
import { EXPORTERS } from '../exporters/registry.ts';
import type { RecordSink } from '../format.ts';
import type { ReadingOptions } from '../options.ts';
import type { CellPath, Column } from './column.ts';
import { decide, isOfComments } from './decide.ts';
import { JUDGED_ROLES, nameScore } from './judging/name-scores.ts';
import { readName } from './judging/names.ts';
import { describedLayout } from './layout.ts';
import type { CellColumns, PlainRows } from './plain-rows.ts';
import { PostReader } from './post-reader.ts';
import { describeColumns, holdsWords } from './prose.ts';
import { type Cells, TableShape } from './table-shape.ts';
import { textOf } from './values.ts';

/** A whole column is judged by at most this many of its first cells. */
export const MAX_SAMPLE_ROWS = 1000;

export function cellsOf(values: readonly unknown[]): Cells {
  return { cell: (position) => values[position] };
}

function exporterOf(shape: TableShape): Exporter | undefined {
  const marked = EXPORTERS.find(({ marks, within }) =>
    marks.every((paths) => pathsWithin(within, paths).some((path) => shape.has(path))),
  );
  return marked && isOfComments(marked, shape) ? undefined : marked;
}

/** How many fields of a post the names give, or 0 for one that is no text. It tells a header from a title. */
export function knownColumnCount(names: readonly string[], options: ReadingOptions): number {
  const shape = new TableShape(names, []);
  const exporter = exporterOf(shape);
  const described = exporter ? describedLayout(exporter, shape) : {};
  // A line of prose has telling words too, but others beside them.
  const plain = names.map(readName).filter(({ unknownWords }) => unknownWords === 0);
  const roles = JUDGED_ROLES.filter((role) => described[role] || plain.some((name) => nameScore(name, role) > 0));
  const { textColumn } = options;
  // Every line has a column of a given number.
  const isNamed = (name: string) => names.includes(name) || (!/^\d+$/.test(name) && shape.findGiven(name));
  const namedCount = plain.filter((name) => JUDGED_ROLES.some((role) => nameScore(name, role) > 0)).length;
  const count = exporter ? roles.length : Math.min(namedCount, roles.length);
  if (textColumn) return isNamed(textColumn) ? Math.max(1, count) : 0;
  return roles.includes('text') || count > 1 ? count : 0;
}

/** A typed time without a zone reaches a cell as though it were in UTC. */
function withoutZone(column: Column<Cells>): Column<Cells> {
  const read = (row: Cells) => {
    const value = column.read(row);
    return value instanceof Date ? textOf(value).slice(0, -1) : value;
  };
  return { name: column.name, cellPaths: column.cellPaths, read };
}

/** What a format knows of its rows beyond their cells. */
export interface RowForm {
  /** Given where the rows are JSON objects: the one in hand as it was written. */
  json?(row: Cells): string;
  /** The typed columns of dates and times that have no zone. */
  zoneless?: readonly string[];
}

function withoutBigInts(_: string, value: unknown): unknown {
  return typeof value === 'bigint' ? String(value) : value;
}

/**
 * Turns the rows of one table into posts. It decides everything from the names and the sample, so that all mappers
 * that are given the same sample of a file read it alike.
 */
export class PostTable {
  /** Whether the text column was taken for its prose, and not by a name. */
  readonly isTextGuessed: boolean;
  readonly hasExporter: boolean;
  /** A column that the user named and the table lacks. */
  readonly missingColumn: string | undefined;
  /** What posts are made of. `original()` reads all cells. */
  readonly needed: CellPath[];
  readonly reader: PostReader<Cells>;
  private readonly shape: TableShape;
  private readonly text: Column<Cells> | undefined;
  /** Set once a row has been read, if the table can have plain posts. */
  private plainRows: PlainRows | undefined;
  private isAnnounced = false;

  constructor(
    names: readonly string[],
    sample: readonly (readonly unknown[])[],
    private readonly options: ReadingOptions,
    file: string,
    { json, zoneless }: RowForm = {},
  ) {
    const shape = new TableShape(names, sample.slice(0, MAX_SAMPLE_ROWS).map(cellsOf));
    const exporter = exporterOf(shape);
    const decided = decide(exporter, shape, options);
    const { layout, missing, choices } = decided;
    if (layout.time && zoneless?.includes(layout.time.name) && options.inputTimezone)
      layout.time = withoutZone(layout.time);
    const asRow = (row: Cells) =>
      JSON.stringify({ row: Object.fromEntries(names.map((name, at) => [name, row.cell(at)])) }, withoutBigInts);
    const kind = json ? 'JSON' : 'table';
    this.reader = new PostReader({ ...decided, kind, mayBeEscaped: true, asJson: json ?? asRow }, options, file);
    this.shape = shape;
    this.isTextGuessed =
      choices.text !== undefined && (choices.text.isByValues || readName(choices.text.column.name).unknownWords > 0);
    this.hasExporter = exporter !== undefined;
    this.text = layout.text;
    this.missingColumn = missing;
    this.needed = Object.values(layout).flatMap((column) => column?.cellPaths ?? []);
    this.needed.push(...this.reader.asked.cellPaths);
  }

  get hasText(): boolean {
    return this.text !== undefined;
  }

  /** Why the rows cannot be read as posts, to follow a file's name. */
  get refusal(): string | undefined {
    const { shape, missingColumn } = this;
    // A table without a header has cells for names.
    const columns = () => (this.options.pseudonymise ? 'those that tallybird inspect shows' : describeColumns(shape));
    if (missingColumn) return `has no column "${missingColumn}", only ${columns()}`;
    if (this.text) return undefined;
    return holdsWords(shape)
      ? `has no column that is clearly the text; name one of these with --text-column: ${columns()}`
      : `has no column that holds text, only ${columns()}`;
  }

  /** False while the order of day and month waits for a later row, which the other mappers would not see. */
  get canSplit(): boolean {
    return !this.reader.isDateOrderOpen;
  }

  get textName(): string | undefined {
    return this.text?.name;
  }

  /** What lies where a row's text should be. In JSON that can be anything. */
  textIn(row: Cells): unknown {
    return this.text?.read(row);
  }

  plainRowsFor(sink: RecordSink): PlainRows | undefined {
    const parts = this.plainRows && sink.plainParts;
    return parts === undefined || parts & (1 << USER_NAME) ? undefined : this.plainRows;
  }

  /** Reads each of some rows, whose cells are those of the row at `index`. */
  readAll(rows: Cells & CellColumns & { index: number }, offset: number, sink: RecordSink): void {
    if (!this.isAnnounced) this.announce(sink);
    const takeFrom = this.plainRowsFor(sink)?.takerOf(rows, sink);
    try {
      for (rows.index = 0; rows.index < rows.length; rows.index++) {
        if (takeFrom) rows.index = takeFrom(rows.index);
        if (rows.index < rows.length) this.read(rows, offset, sink);
      }
    } finally {
      deliverPlainPosts(sink);
    }
  }

  read(row: Cells, offset: number, sink: RecordSink): void {
    if (!this.isAnnounced) this.announce(sink);
    if (this.reader.isDateOrderOpen) this.reader.learnDateOrder(row);
    this.reader.read(row, offset, sink);
  }

  private announce(sink: RecordSink): void {
    this.isAnnounced = true;
    sink.source?.(this.reader.source);
    this.reader.begin(sink);
    this.plainRows = this.reader.plainRows();
  }
}
