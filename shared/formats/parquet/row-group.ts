import type { SchemaTree } from 'hyparquet';
import type { Utf8 } from '../../records.ts';
import { KIB, MIB } from '../../text/quantities.ts';
import type { Cells } from '../columns/table-shape.ts';
import { loadCodec } from './codecs.ts';
import { type Column, fillAll } from './column.ts';
import { damagedError } from './faults.ts';
import { FlatColumn } from './flat-column.ts';
import type { RowGroup, SeekableFile } from './footer.ts';
import { PageMemory } from './memory.ts';
import { NestedColumn } from './nested-column.ts';
import { Pages, type Share } from './pages.ts';
import { leafType } from './types.ts';

/** Shared by the leaves that are read. S3 takes long to a first byte, so each fetches much at a time. */
const READ_AHEAD_BYTES = 32 * MIB;

/** The ways to each leaf below the last node of `path`. */
function leafPaths(path: SchemaTree[]): SchemaTree[][] {
  const { children } = path.at(-1)!;
  return children.length === 0 ? [path] : children.flatMap((child) => leafPaths([...path, child]));
}

async function openColumn(share: Share, group: RowGroup, node: SchemaTree) {
  const leaves: Pages[] = [];
  for (const path of leafPaths([node])) {
    const name = path.at(-1)!.path.join('.');
    const chunk = group.chunks.get(name);
    if (!chunk) throw damagedError(`the row group at byte ${group.start} lacks the column "${name}"`);
    leaves.push(new Pages(share, chunk, leafType(path), await loadCodec(chunk.codec)));
  }
  return leaves[0]!.type.isFlat ? new FlatColumn(leaves[0]!) : new NestedColumn(node, leaves);
}

/** Some rows of a row group. Its cells are those of the row at `index`. */
export class Batch implements Cells {
  index = 0;
  length = 0;

  /** The columns are at their positions in the table, and those that are not read are missing. `constants` follow them. */
  constructor(
    private readonly columns: readonly (Column | undefined)[],
    private readonly constants: readonly unknown[],
  ) {}

  cell(column: number): unknown {
    const { columns } = this;
    return column < columns.length ? columns[column]?.cell(this.index) : this.constants[column - columns.length];
  }

  utf8(column: number): Utf8 | undefined {
    return this.columns[column]?.utf8?.(this.index);
  }

  /**
   * For a flat column of texts or whole numbers: the address in the workspace of `length` pairs of 32-bit words, which
   * are the start and end of each cell as text. Both are 0 for a null, a negative number, or a text that is longer than
   * `MAX_MOVED_BYTES`. The bytes are not checked to be UTF-8. Rows that share an entry of a dictionary share its bytes.
   * It all holds until the next batch or `await`, and may be read `PADDING_BYTES` past its end.
   */
  spans(column: number): number | undefined {
    return this.columns[column]?.spans?.(this.length);
  }

  /** Likewise, and in their place, `length` doubles for timestamps or texts. A null or a text that is no `usualTime` is NaN. */
  times(column: number): number | undefined {
    return this.columns[column]?.times?.(this.length);
  }
}

/**
 * Reads a row group. `wanted` has the schema of each column to read, at its position in the table. A caller that gives
 * `maxRows` must stop there. It is spared most of the work, but may be told of damage where there is none.
 */
export async function* batchesOf(
  file: SeekableFile,
  group: RowGroup,
  wanted: readonly (SchemaTree | undefined)[],
  constants: readonly unknown[] = [],
  maxRows = Number.POSITIVE_INFINITY,
): AsyncGenerator<Batch> {
  const leafCount = wanted.flatMap((node) => (node ? leafPaths([node]) : [])).length;
  const aheadBytes = Number.isFinite(maxRows) ? 0 : Math.floor(READ_AHEAD_BYTES / (leafCount + 3));
  const share = { file, memory: new PageMemory(), readAheadBytes: Math.max(64 * KIB, aheadBytes), maxRows };
  try {
    const columns = await Promise.all(wanted.map((node) => node && openColumn(share, group, node)));
    const read = columns.filter((column) => column !== undefined);
    const batch = new Batch(columns, constants);
    for (let left = group.rowCount; left > 0; left -= batch.length) {
      batch.length = Math.min(left, await fillAll(read));
      yield batch;
      for (const column of read) column.pass(batch.length);
    }
    if (read.some(({ hasRows }) => hasRows))
      throw damagedError(`a column has more rows than its row group at byte ${group.start}`);
  } finally {
    share.memory.freeAll();
  }
}
