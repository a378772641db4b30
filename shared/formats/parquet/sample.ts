import pMap from 'p-map';
import { InputError } from '../../errors.ts';
import { largest } from '../../text/collections.ts';
import { MIB } from '../../text/quantities.ts';
import { TooLargeError } from './faults.ts';
import type { Footer, SeekableFile } from './footer.ts';
import { batchesOf } from './row-group.ts';

const SAMPLE_ROWS = 200;
/** Each column is a request of its own, so several are read at a time, as far as their sizes allow. */
const MAX_CONCURRENCY = 16;
const CONCURRENT_BYTES = 64 * MIB;

function concurrencyFor({ groups: [first] }: Footer): number {
  const sizes = [...(first?.chunks.values() ?? [])].map((chunk) => Number(chunk.total_uncompressed_size));
  return Math.ceil(CONCURRENT_BYTES / Math.max(largest(sizes), CONCURRENT_BYTES / MAX_CONCURRENCY)) || 1;
}

async function firstCells(file: SeekableFile, footer: Footer, column: number, isQuick = true): Promise<unknown[]> {
  const cells: unknown[] = [];
  const wanted = [footer.schema.children[column]];
  try {
    for (const group of footer.groups) {
      for await (const batch of batchesOf(file, group, wanted, [], isQuick ? SAMPLE_ROWS : undefined)) {
        for (batch.index = 0; batch.index < batch.length; batch.index++)
          if (cells.push(batch.cell(0)) === SAMPLE_ROWS) return cells;
      }
    }
  } catch (error) {
    // A column of pictures must not cost the posts beside it. If it is needed after all, reading it fails by name.
    if (error instanceof TooLargeError) return cells;
    // Long texts, or a dictionary that is sorted, need more than the start of their pages.
    if (isQuick && error instanceof InputError) return firstCells(file, footer, column, false);
    throw error;
  }
  return cells;
}

/** The first rows of a file, with every column. */
export async function sampleRows(file: SeekableFile, footer: Footer): Promise<unknown[][]> {
  const columns = await pMap(footer.schema.children, (_, column) => firstCells(file, footer, column), {
    concurrency: concurrencyFor(footer),
  });
  const length = largest(columns.map((cells) => cells.length));
  return Array.from({ length }, (_, row) => columns.map((cells) => cells[row]));
}
