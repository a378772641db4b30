import type { Chunks } from '../bytes/chunks.ts';
import { wholeFile } from '../bytes/whole-file.ts';
import { cellsOf } from '../formats/columns/post-table.ts';
import type { Reading } from './sink.ts';

const ROWS_BETWEEN_DRAINS = 1000;

export function isSqlite(head: Buffer): boolean {
  return head.toString('latin1', 0, 16) === 'SQLite format 3\0';
}

/** Reads one table. A row's number stands for its offset. Returns why, if the file is left unread. */
export async function readSqlite(chunks: Chunks, { name, options, sink }: Reading): Promise<string | undefined> {
  sink.opened?.(name, 'format', 'sqlite');
  const { SqliteDatabase } = await import('../formats/sqlite/database.ts');
  const { likeliestTable } = await import('../formats/sqlite/likeliest-table.ts');
  const database = await SqliteDatabase.open(await wholeFile(chunks, 'export its table as CSV'));
  try {
    const table = likeliestTable(database, options, name);
    if (typeof table === 'string') return table;
    if (!sink.begin(name, 'post')) return undefined;
    let count = 0;
    for (const values of database.rowsOf(table.name)) {
      const row = cellsOf(values);
      table.posts.reader.checkForEscapes(row);
      table.posts.read(row, count, sink);
      if (++count % ROWS_BETWEEN_DRAINS === 0) await sink.drain();
    }
    await sink.drain();
    return undefined;
  } finally {
    database.close();
  }
}
