import type { SchemaTree } from 'hyparquet';
import { MAX_PARQUET_ROW_VALUES } from '../../bytes/limits.ts';
import { workspace } from '../../text/workspace.ts';
import { type Column, fillAll } from './column.ts';
import { decoding, TooLargeError } from './faults.ts';
import type { Page } from './page.ts';
import type { Pages } from './pages.ts';
import { isList, isMap } from './types.ts';
import { fromVariant, type Variant } from './variant.ts';

/** So many rows are turned into objects at a time, or fewer if a leaf has more entries in them than these. */
const BATCH_ROWS = 1024;
const BATCH_ENTRIES = 64 * BATCH_ROWS;

/**
 * One leaf of a nested column. Parquet gives each of its entries two levels. The repetition level says which list
 * it adds to, where 0 starts a row, and the definition level says how much of its path is not null or empty.
 * The entries are copied out of their page, because a row may go on in the next.
 */
class Leaf {
  readonly repetitions: number[] = [];
  readonly definitions: number[] = [];
  readonly cells: unknown[] = [];
  /** The entry that is read next. */
  at = 0;
  private rowStarts: number[] = [];
  private page: Page | undefined;
  /** Of the page's entries. */
  private copied = 0;

  constructor(readonly pages: Pages) {}

  /** Gives the count of whole rows in hand, which is at least one. */
  async fill(): Promise<number> {
    for (;;) {
      if (this.isInPage) decoding(this.pages.label, () => this.copy(this.page!));
      const wholeRows = this.rowStarts.length - (this.isInPage || this.pages.hasMore ? 1 : 0);
      if (wholeRows > 0) return wholeRows;
      this.page = await this.pages.next();
      this.copied = 0;
    }
  }

  get hasRows(): boolean {
    return this.isInPage || this.cells.length > 0;
  }

  /** The entry after so many rows. */
  endOf(rowCount: number): number {
    return this.rowStarts[rowCount] ?? this.cells.length;
  }

  pass(rowCount: number): void {
    const end = this.endOf(rowCount);
    for (const list of [this.repetitions, this.definitions, this.cells]) list.splice(0, end);
    this.rowStarts = this.rowStarts.slice(rowCount).map((start) => start - end);
    this.at = 0;
  }

  private get isInPage(): boolean {
    return this.copied < (this.page?.count ?? 0);
  }

  private copy(page: Page): void {
    const { repetitions, definitions, indexes, values } = page.entries();
    const { rowStarts, cells } = this;
    const { words } = workspace;
    for (; this.copied < page.count; this.copied++) {
      if (rowStarts.length > (cells.length < BATCH_ENTRIES ? BATCH_ROWS : 1)) return;
      const repetition = repetitions && words[(repetitions >> 2) + this.copied]!;
      if (repetition === 0) rowStarts.push(cells.length);
      else if (cells.length - (rowStarts.at(-1) ?? 0) >= MAX_PARQUET_ROW_VALUES)
        throw new TooLargeError(
          `has a row with more than the limit of ${MAX_PARQUET_ROW_VALUES} values in ${this.pages.label}`,
        );
      this.repetitions.push(repetition);
      this.definitions.push(definitions && words[(definitions >> 2) + this.copied]!);
      cells.push(values.cell(words[(indexes >> 2) + this.copied]!));
    }
  }
}

type Read = () => unknown;

function leafCount({ children }: SchemaTree): number {
  return children.reduce((sum, child) => sum + leafCount(child), 0) || 1;
}

/** Reads one value of a node that is known to be there. In a list or a map, `parent` is that node. */
function valueReader(node: SchemaTree, leaves: Leaf[], defined: number, depth: number, parent?: SchemaTree): Read {
  const { children, element } = node;
  const leaf = leaves[0]!;
  if (children.length === 0) return () => leaf.cells[leaf.at++];
  const rest = [...leaves];
  const isWrapper = !parent && (isList(node) || isMap(node));
  const fields = children.map((child) =>
    fieldReader(child, rest.splice(0, leafCount(child)), defined, depth, isWrapper ? node : undefined),
  );
  const [first, second] = fields as [Read, Read];
  if (parent) return isMap(parent) ? () => [first(), second()] : first;
  if (isWrapper) return isMap(node) ? () => Object.fromEntries(first() as [string, unknown][]) : first;
  const names = children.map((child) => child.element.name);
  const struct = () => {
    const object: Record<string, unknown> = {};
    for (let at = 0; at < fields.length; at++) object[names[at]!] = fields[at]!();
    return object;
  };
  return element.logical_type?.type === 'VARIANT' ? () => fromVariant(struct() as Variant) : struct;
}

/** Reads a node, which may be null or repeated. `defined` and `depth` are the two levels of the node above it. */
function fieldReader(node: SchemaTree, leaves: Leaf[], defined: number, depth: number, parent?: SchemaTree): Read {
  const { repetition_type: repetition } = node.element;
  if (repetition === 'REQUIRED') return valueReader(node, leaves, defined, depth, parent);
  const isRepeated = repetition === 'REPEATED';
  const value = valueReader(node, leaves, defined + 1, depth + Number(isRepeated), parent);
  const leaf = leaves[0]!;
  return () => {
    if (leaf.definitions[leaf.at]! <= defined) {
      for (const each of leaves) each.at++;
      return isRepeated ? [] : null;
    }
    if (!isRepeated) return value();
    const items = [value()];
    while (leaf.repetitions[leaf.at] === depth + 1) items.push(value());
    return items;
  };
}

/** A column of lists, maps or structs. Its cells are arrays and objects. */
export class NestedColumn implements Column {
  private readonly leaves: Leaf[];
  private readonly read: Read;
  private rowCount = 0;
  private rows: unknown[] | undefined;

  constructor(schema: SchemaTree, leaves: readonly Pages[]) {
    this.leaves = leaves.map((pages) => new Leaf(pages));
    this.read = fieldReader(schema, this.leaves, 0, 0);
  }

  async fill(): Promise<number> {
    this.rowCount = await fillAll(this.leaves);
    return this.rowCount;
  }

  cell(row: number): unknown {
    this.rows ??= this.assembled();
    return this.rows[row];
  }

  pass(rowCount: number): void {
    for (const leaf of this.leaves) leaf.pass(rowCount);
    this.rows = undefined;
  }

  get hasRows(): boolean {
    return this.leaves.some(({ hasRows }) => hasRows);
  }

  private assembled(): unknown[] {
    const { leaves, rowCount } = this;
    return decoding(leaves[0]!.pages.label, () => {
      const rows = Array.from({ length: rowCount }, this.read);
      if (leaves.some((leaf) => leaf.at !== leaf.endOf(rowCount))) throw new Error('its levels do not agree');
      return rows;
    });
  }
}
