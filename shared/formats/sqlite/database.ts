/// <reference path="./inline.d.ts" />
import type { Database, SqlValue } from 'sql.js';
import loadSqlite from 'sql.js/dist/sql-wasm-inline.js';
import { InputError } from '../../errors.ts';

/** Where the header says whether the database keeps a write-ahead log, which one in memory cannot. */
const JOURNAL_MODE = [18, 20] as const;
const ROLLBACK_JOURNAL = 1;

/** A search index and its own tables hold copies of the posts. */
const TABLES = `select name, type from pragma_table_list
  where schema = 'main' and type in ('table', 'view') and name not like 'sqlite\\_%' escape '\\' order by name`;

function quoted(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** Runs a call into SQLite, all of whose faults are the file's. */
function attempt<T>(call: () => T): T {
  try {
    return call();
  } catch (cause) {
    throw new InputError(`is a SQLite database that cannot be read: ${(cause as Error).message ?? cause}`, { cause });
  }
}

/** A SQLite file, held in memory. It has to be closed. */
export class SqliteDatabase {
  static async open(bytes: Buffer): Promise<SqliteDatabase> {
    const { Database } = await loadSqlite();
    if (bytes.length >= JOURNAL_MODE[1]) bytes.fill(ROLLBACK_JOURNAL, ...JOURNAL_MODE);
    return new SqliteDatabase(attempt(() => new Database(bytes)));
  }

  private constructor(private readonly database: Database) {}

  tables(): { name: string; isView: boolean }[] {
    return Array.from(this.query(TABLES), ([name, type]) => ({ name: String(name), isView: type === 'view' }));
  }

  columnsOf(table: string): string[] {
    return attempt(() => this.database.prepare(`select * from ${quoted(table)}`).getColumnNames());
  }

  rowCount(table: string): number {
    return Number([...this.query(`select count(*) from ${quoted(table)}`)][0]?.[0]);
  }

  rowsOf(table: string, limit = -1): Generator<unknown[]> {
    return this.query(`select * from ${quoted(table)} limit ${limit}`);
  }

  close(): void {
    this.database.close();
  }

  private *query(sql: string): Generator<unknown[]> {
    const statement = attempt(() => this.database.prepare(sql));
    // Without this setting, which the library's types lack, long ids would be rounded.
    const get = statement.get as (this: unknown, values: null, settings: { useBigInt: true }) => SqlValue[];
    while (attempt(() => statement.step()))
      yield get.call(statement, null, { useBigInt: true }).map((cell) => (cell instanceof Uint8Array ? null : cell));
  }
}
