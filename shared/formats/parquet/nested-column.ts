import type { DecodedArray, SchemaTree } from 'hyparquet';
import { assembleColumn } from 'hyparquet/src/assemble.js';
import { getMaxDefinitionLevel } from 'hyparquet/src/schema.js';
import { MAX_PARQUET_ROW_VALUES } from '../../bytes/limits.ts';
import { InputError } from '../../errors.ts';
import type { Column } from './column.ts';
import { decoding } from './faults.ts';
import type { Pages } from './pages.ts';
import { PARSERS } from './types.ts';

type Levels = Uint8Array | Uint32Array;

/** So many rows are turned into objects at a time. */
const BATCH_ROWS = 1024;

function joined(first: Levels, second: Levels): Levels {
  if (first.length === 0) return second;
  const levels = new Uint32Array(first.length + second.length);
  levels.set(first);
  levels.set(second, first.length);
  return levels;
}

/**
 * One leaf of a nested column. Parquet gives each of its entries two levels: a repetition level of 0 starts a row,
 * and the greatest definition level says that the entry has a value. A row may go on in the next page.
 */
class Leaf {
  private definitionLevels: Levels = new Uint8Array(0);
  private repetitionLevels: Levels = new Uint8Array(0);
  private values: DecodedArray = [];
  private passedValues = 0;
  startedRows = 0;
  private readonly definedLevel: number;

  constructor(readonly pages: Pages) {
    this.definedLevel = getMaxDefinitionLevel(pages.decoder.schemaPath);
  }

  /** Gives the count of whole rows in hand, which is at least one. */
  async fill(): Promise<number> {
    const { pages } = this;
    const wholeRows = () => this.startedRows - (pages.hasMore ? 1 : 0);
    while (wholeRows() < 1) {
      if (this.repetitionLevels.length > MAX_PARQUET_ROW_VALUES)
        throw new InputError(
          `has a row with more than the limit of ${MAX_PARQUET_ROW_VALUES} values in ${pages.label}`,
        );
      const page = await pages.next();
      if (page.valueCount === 0) continue;
      const { data = [], definitionLevels, repetitionLevels } = pages.decode(page);
      // The library leaves out levels that can only be 0.
      const full = (levels?: Levels) => (levels?.length ? levels : new Uint8Array(page.valueCount));
      for (const level of full(repetitionLevels)) if (level === 0) this.startedRows++;
      this.definitionLevels = joined(this.definitionLevels, full(definitionLevels));
      this.repetitionLevels = joined(this.repetitionLevels, full(repetitionLevels));
      this.values = [...this.values.slice(this.passedValues), ...data];
      this.passedValues = 0;
    }
    return wholeRows();
  }

  /** The next rows, in the form that the library puts together. */
  peek(rowCount: number) {
    const { definitionLevels, repetitionLevels, passedValues } = this;
    let end = 0;
    let valuesEnd = passedValues;
    for (let rows = 0; end < repetitionLevels.length; end++) {
      if (repetitionLevels[end] === 0 && ++rows > rowCount) break;
      if (definitionLevels[end] === this.definedLevel) valuesEnd++;
    }
    return {
      skipped: 0,
      data: [this.values.slice(passedValues, valuesEnd)],
      definitionLevels: definitionLevels.subarray(0, end),
      repetitionLevels: repetitionLevels.subarray(0, end),
    };
  }

  pass(rowCount: number): void {
    const { data, repetitionLevels } = this.peek(rowCount);
    this.passedValues += data[0]!.length;
    this.definitionLevels = this.definitionLevels.subarray(repetitionLevels.length);
    this.repetitionLevels = this.repetitionLevels.subarray(repetitionLevels.length);
    this.startedRows -= rowCount;
  }
}

/** A column of lists, maps or structs. Its cells are arrays and objects. */
export class NestedColumn implements Column {
  private readonly leaves: Leaf[];
  private rowCount = 0;
  private rows: unknown[] | undefined;

  constructor(
    private readonly schema: SchemaTree,
    leaves: readonly Pages[],
  ) {
    this.leaves = leaves.map((pages) => new Leaf(pages));
  }

  async fill(): Promise<number> {
    this.rowCount = Math.min(BATCH_ROWS, ...(await Promise.all(this.leaves.map((leaf) => leaf.fill()))));
    return this.rowCount;
  }

  cell(row: number): unknown {
    this.rows ??= decoding(this.leaves[0]!.pages.label, () => {
      const parts = this.leaves.map(
        (leaf) => [leaf.pages.decoder.pathInSchema.join('.'), leaf.peek(this.rowCount)] as const,
      );
      return assembleColumn(this.schema, new Map(parts), PARSERS, 0, this.rowCount);
    });
    return this.rows[row];
  }

  pass(rowCount: number): void {
    for (const leaf of this.leaves) leaf.pass(rowCount);
    this.rows = undefined;
  }

  get hasRows(): boolean {
    return this.leaves.some(({ startedRows }) => startedRows > 0);
  }
}
