// An Excel workbook is opened as an archive of CSV files, one for each sheet, so all that is known of tables holds for it.
import { Readable } from 'node:stream';
import { InputError } from '../../errors.ts';
import { KIB, MIB } from '../../text/quantities.ts';
import type { Chunks } from '../chunks.ts';
import { FREE_DECOMPRESSED_BYTES, MAX_RECORD_BYTES, MAX_WORKBOOK_RATIO } from '../limits.ts';
import { wholeFile } from '../whole-file.ts';
import { skipAll } from './byte-reader.ts';
import { type Member, memberOf } from './member.ts';
import { rowsOf } from './xlsx/sheet.ts';
import { Workbook } from './xlsx/workbook.ts';
import { members as zipMembers } from './zip/stream.ts';

/** A sheet is as wide as the widest of this many first rows. A cell further right has no heading to be known by. */
const MEASURED_ROWS = 100;
const CHUNK_LENGTH = 256 * KIB;

function csvLine(row: readonly string[], width: number): string {
  if (row.reduce((length, cell) => length + cell.length, 0) > MAX_RECORD_BYTES)
    throw new InputError(`holds a row larger than the limit of ${MAX_RECORD_BYTES / MIB} MiB`);
  const quoted = (cell = '') => (/[",;|\t\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  return `${Array.from({ length: width }, (_, column) => quoted(row[column])).join(',')}\n`;
}

async function* asCsv(rows: AsyncGenerator<string[]>): Chunks {
  const first: string[][] = [];
  for (let next = await rows.next(); !next.done; next = await rows.next())
    if (first.push(next.value) === MEASURED_ROWS) break;
  const width = Math.max(...first.map(({ length }) => length));
  // The mark says that this is UTF-8, whatever encoding was given for other files.
  let text = '\ufeff';
  for (const part of [first, rows])
    for await (const row of part) {
      text += csvLine(row, width);
      if (text.length < CHUNK_LENGTH) continue;
      yield Buffer.from(text);
      text = '';
    }
  yield Buffer.from(text);
}

/** The files in the workbook's zip. The sizes that a zip states can be false, so the bytes are counted as they come. */
async function* partsOf(file: Buffer): AsyncGenerator<Member> {
  let leftBytes = Math.max(FREE_DECOMPRESSED_BYTES, file.length * MAX_WORKBOOK_RATIO);
  async function* counted(chunks: Chunks): Chunks {
    for await (const chunk of chunks) {
      leftBytes -= chunk.length;
      if (leftBytes < 0)
        throw new InputError(
          `expands past the limit of ${MAX_WORKBOOK_RATIO} times its size; if that is as it should be, save it as CSV`,
        );
      yield chunk;
    }
  }
  for await (const { name, chunks } of zipMembers(Readable.from([file]))) {
    yield { name, chunks: counted(chunks) };
    await skipAll(counted(chunks));
  }
}

export async function* members(chunks: Chunks): AsyncGenerator<Member> {
  // The strings that a sheet refers to usually come after it, so the file is read twice.
  const file = await wholeFile(chunks, 'save it as CSV');
  const workbook = new Workbook();
  for await (const part of partsOf(file)) await workbook.read(part);
  let hasSheets = false;
  for await (const part of partsOf(file)) {
    const name = workbook.sheetAt(part.name);
    hasSheets ||= name !== undefined;
    // A name that starts with a dot or an underscore would be taken for a hidden file.
    if (name !== undefined) yield* memberOf(`sheet ${name}.csv`, asCsv(rowsOf(part.chunks, workbook)));
  }
  if (!hasSheets) throw new InputError('is an Excel workbook without a sheet that can be read; save it as CSV');
}
