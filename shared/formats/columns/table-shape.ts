import type { Utf8 } from '../../records.ts';
import { type CellPath, type Column, type Shape, simplified } from './column.ts';
import { hasFields, isEmpty, pathsIn, structureOf, textsAt, valueAt } from './values.ts';

/** A row whose cells are text, or any value that JSON or Parquet can hold. */
export interface Cells {
  cell(position: number): unknown;
  utf8?(position: number): Utf8 | undefined;
}

/** How far below a column its fields are offered for guessing, and how many of them. */
const MAX_DEPTH = 3;
const MAX_FIELDS = 200;

/** Keeps the dots, since an exporter's `user.name` is not `username`. Apify writes slashes for them. */
function pathKey(name: string): string {
  return name
    .toLowerCase()
    .replaceAll('/', '.')
    .replace(/[\s_\ufeff]/g, '');
}

function leafPaths(value: unknown, depth: number): string[][] {
  if (!hasFields(value) || depth === 0) return [[]];
  return Object.keys(value)
    .slice(0, MAX_FIELDS)
    .flatMap((key) => leafPaths(value[key], depth - 1).map((rest) => [key, ...rest]));
}

/** A class, so that code which was compiled for one range of a file serves the next. Closures would be new. */
class WholeColumn implements Column<Cells> {
  readonly cellPaths: readonly CellPath[];

  constructor(
    readonly name: string,
    readonly position: number,
  ) {
    this.cellPaths = [[position]];
  }

  read(row: Cells): unknown {
    return row.cell(this.position);
  }

  utf8(row: Cells): Utf8 | undefined {
    return row.utf8?.(this.position);
  }
}

/** The columns of a table. A path finds a column of that name, a run of numbered columns, or a field inside a cell. */
export class TableShape implements Shape<Cells> {
  private readonly positions = new Map<string, number>();
  /** Apify writes a list as `urls/0/url`, `urls/1/url` and so on. */
  private readonly numbered = new Map<string, number[]>();
  private readonly structures = new Map<number, unknown[]>();
  private listed: Column<Cells>[] | undefined;

  constructor(
    private readonly names: readonly string[],
    readonly sample: readonly Cells[],
  ) {
    for (const [at, key] of names.map(pathKey).entries()) {
      if (!this.positions.has(key)) this.positions.set(key, at);
      const listKey = names[at]!.includes('/') ? key.replace(/\.\d+(?=\.|$)/g, '') : key;
      if (listKey !== key) this.numbered.set(listKey, [...(this.numbered.get(listKey) ?? []), at]);
    }
  }

  find(path: string): Column<Cells> | undefined {
    const position = this.positions.get(pathKey(path));
    if (position !== undefined) return this.whole(position);
    const positions = this.numbered.get(pathKey(path));
    if (positions)
      return {
        name: path,
        cellPaths: positions.map((at) => [at]),
        read: (row) => positions.map((at) => row.cell(at)).filter((cell) => cell),
      };
    const keys = path.split('.');
    for (let length = keys.length - 1; length > 0; length--) {
      const holder = this.positions.get(pathKey(keys.slice(0, length).join('.')));
      if (holder !== undefined && this.mayHoldFields(holder)) return this.inside(holder, keys.slice(length));
    }
    return undefined;
  }

  /** Whether the path is a column, or is seen inside a cell of the sample. */
  has(path: string): boolean {
    const column = this.positions.has(pathKey(path)) ? undefined : this.find(path);
    if (!column) return this.positions.has(pathKey(path));
    // A path through a list gives an empty list where no item has it.
    return this.sample
      .map((row) => column.read(row))
      .some((value) => (Array.isArray(value) ? value.length > 0 : !isEmpty(value)));
  }

  findGiven(name: string): Column<Cells> | undefined {
    if (this.names.includes(name)) return this.whole(this.names.indexOf(name));
    const named = this.list().find((column) => simplified(column.name) === simplified(name));
    if (named) return named;
    if (/^[1-9]\d*$/.test(name)) return Number(name) <= this.names.length ? this.whole(Number(name) - 1) : undefined;
    return this.has(name) ? this.find(name) : undefined;
  }

  findOwn(name: string): Column<Cells> | undefined {
    const parts = name.split('.');
    for (let length = parts.length; length > 0; length--) {
      const position = this.names.indexOf(parts.slice(0, length).join('.'));
      if (position < 0) continue;
      const keys = parts.slice(length);
      const holder = (cell: unknown) => (keys.length > 0 ? this.parsed(position, cell) : cell);
      const read = (row: Cells) => textsAt(holder(row.cell(position)), keys);
      return { name, cellPaths: [[position, ...keys]], position: keys.length === 0 ? position : undefined, read };
    }
    return undefined;
  }

  /** The sample stands in for the row, of which Parquet has read only some columns. */
  namesIn(): string[] {
    return [...new Set(this.names.flatMap((name, at) => [name, ...pathsIn(this.structuresIn(at), name)]))];
  }

  /** A column that holds objects is listed as their fields. */
  list(): Column<Cells>[] {
    this.listed ??= this.names.flatMap((_, at) => {
      const objects = this.structuresIn(at).filter(hasFields);
      if (objects.length * 2 <= this.filledCount(at)) return [this.whole(at)];
      const paths = new Map(
        objects.flatMap((object) => leafPaths(object, MAX_DEPTH)).map((keys) => [keys.join(), keys]),
      );
      return [...paths.values()].slice(0, MAX_FIELDS).map((keys) => this.inside(at, keys));
    });
    return this.listed;
  }

  private whole(position: number): Column<Cells> {
    return new WholeColumn(this.names[position]!, position);
  }

  private inside(position: number, keys: readonly string[]): Column<Cells> {
    return {
      name: [this.names[position], ...keys].join('.'),
      cellPaths: [[position, ...keys]],
      read: (row) => {
        const cell = row.cell(position);
        return isEmpty(cell) ? '' : valueAt(this.parsed(position, cell), keys);
      },
    };
  }

  /** Several fields are read from one cell, so the last cell of each column is kept parsed. */
  private readonly lastParsed: { cell: unknown; structure: unknown }[] = [];

  private parsed(position: number, cell: unknown): unknown {
    if (this.lastParsed[position]?.cell !== cell) this.lastParsed[position] = { cell, structure: structureOf(cell) };
    return this.lastParsed[position]?.structure;
  }

  private mayHoldFields(position: number): boolean {
    return this.structuresIn(position).length > 0 || this.filledCount(position) === 0;
  }

  private filledCount(position: number): number {
    return this.sample.filter((row) => !isEmpty(row.cell(position))).length;
  }

  private structuresIn(position: number): unknown[] {
    const known =
      this.structures.get(position) ?? this.sample.map((row) => structureOf(row.cell(position))).filter(Boolean);
    this.structures.set(position, known);
    return known;
  }
}
