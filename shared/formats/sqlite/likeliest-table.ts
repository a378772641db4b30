import { InputError } from '../../errors.ts';
import { MAX_SAMPLE_ROWS, PostTable } from '../columns/post-table.ts';
import type { ReadingOptions } from '../options.ts';
import type { SqliteDatabase } from './database.ts';

export interface ChosenTable {
  name: string;
  posts: PostTable;
}

function listed(names: readonly string[]): string {
  return names.map((name) => `"${name}"`).join(', ') || 'none';
}

/**
 * The table that the user names, or else the one that gives most of a post's id, author and time, and then has most
 * rows. Gives why, if there is none. A view is read only by name, since it repeats the tables.
 */
export function likeliestTable(database: SqliteDatabase, options: ReadingOptions, file: string): ChosenTable | string {
  const tables = database.tables();
  const all = listed(tables.map(({ name }) => name));
  const given = options.table?.toLowerCase();
  const candidates = tables
    .filter(({ name, isView }) => (given ? name.toLowerCase() === given : !isView && database.rowCount(name) > 0))
    .map(({ name }) => {
      const sample = [...database.rowsOf(name, MAX_SAMPLE_ROWS)];
      return { name, posts: new PostTable(database.columnsOf(name), sample, options, file) };
    });
  if (given) {
    const [table] = candidates;
    if (!table) throw new InputError(`has no table "${options.table}", only ${all}`);
    if (table.posts.refusal) throw new InputError(`its table "${table.name}" ${table.posts.refusal}`);
    return table;
  }
  const fieldCount = ({ posts }: ChosenTable) => {
    const { id, userId, handle, time } = posts.reader.source.fields;
    return [!posts.isTextGuessed, id, userId ?? handle, time].filter(Boolean).length;
  };
  const [best, ...others] = candidates
    .filter(({ posts }) => !posts.refusal)
    .sort((a, b) => fieldCount(b) - fieldCount(a) || database.rowCount(b.name) - database.rowCount(a.name));
  if (!best)
    return `is a SQLite database in which no table has a clear text; --table and --text-column name one of ${all}`;
  if (others.length > 0)
    best.posts.reader.warn(
      `table "${best.name}" was read, and not ${listed(others.map(({ name }) => name))}; --table names another`,
    );
  return best;
}
