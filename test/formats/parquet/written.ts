import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { afterAll } from 'vitest';
import { tempFolder } from '../../support/files.ts';

const database = await (await DuckDBInstance.create(':memory:', { threads: '1' })).connect();
afterAll(() => database.closeSync());

/** The result of a query as DuckDB writes it. The query finds `files` in the folder `$in`. */
export async function byDuckDb(query, settings = '', files = {}) {
  const folder = tempFolder(files);
  const path = join(folder, 'out.parquet');
  await database.run(
    `copy (${query.replaceAll('$in', folder)}) to '${path}' (format parquet ${settings && ','} ${settings})`,
  );
  return readFileSync(path);
}

/** A second writer, which makes version 2 pages of any size. A column is its values, or has them as `data`. */
export function byHyparquet(columns, settings = {}) {
  const columnData = Object.entries(columns).map(([name, data]) => ({ name, ...(data.data ? data : { data }) }));
  return Buffer.from(parquetWriteBuffer({ columnData, ...settings }));
}
