import { DuckDBInstance } from '@duckdb/node-api';
import { afterAll } from 'vitest';

const database = await (await DuckDBInstance.create()).connect();
afterAll(() => database.closeSync());

export const query = async (sql) => (await database.runAndReadAll(sql)).getRowObjectsJS();
export const tableIn = (folder, job) =>
  `read_parquet('${folder}/${job}/*/*.parquet', hive_partitioning = true, hive_types = {day: VARCHAR})`;

const shown = (value) =>
  value instanceof Date ? value.toISOString() : typeof value === 'bigint' ? Number(value) : value;

/** For comparing rows whose order, and whose columns' order, does not matter. */
export const unordered = (rows) => rows.map((row) => JSON.stringify(Object.entries(row).sort())).sort();

/** What DuckDB reads from a table, in the form of a summary's rows. */
export async function rowsIn(folder, job) {
  const rows = await query(`SELECT * EXCLUDE (day), day AS period FROM ${tableIn(folder, job)}`);
  return rows.map((row) => Object.fromEntries(Object.entries(row).map(([name, value]) => [name, shown(value) ?? ''])));
}
