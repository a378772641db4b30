import type { Chunks } from '../bytes/chunks.ts';
import { wholeFile } from '../bytes/whole-file.ts';
import { cellsOf } from '../formats/columns/post-table.ts';
import { takesCompanions } from './companions.ts';
import type { Reading } from './sink.ts';

const ROWS_BETWEEN_DRAINS = 1000;

export function isSqlite(head: Buffer): boolean {
  return head.toString('latin1', 0, 16) === 'SQLite format 3\0';
}

/** Reads one table. A row's number stands for its offset. Returns why, if the file is left unread. */
export async function readSqlite(chunks: Chunks, reading: Reading): Promise<string | undefined> {
  const { name, options, sink, companions: [log] = [] } = reading;
  sink.opened?.(name, 'format', 'sqlite');
  const { SqliteDatabase } = await import('../formats/sqlite/database.ts');
  const { likeliestTable } = await import('../formats/sqlite/likeliest-table.ts');
  const { keepsLog, withLog } = await import('../formats/sqlite/write-ahead-log.ts');
  const bytes = await wholeFile(chunks, 'export its table as CSV');
  if (keepsLog(bytes) && !takesCompanions(name))
    sink.warn(`${name}: may have more rows in a -wal file, which is read only beside a file named *.db or *.sqlite`);
  const database = await SqliteDatabase.open(withLog(bytes, log));
  try {
    const table = likeliestTable(database, options, name);
    if (typeof table === 'string') return table;
    if (!sink.begin(name, 'post')) return undefined;
    let count = 0;
    for (const values of database.rowsOf(table.name)) {
      table.posts.read(cellsOf(values), count, sink);
      if (++count % ROWS_BETWEEN_DRAINS === 0) await sink.drain();
    }
    await sink.drain();
    return undefined;
  } finally {
    database.close();
  }
}
