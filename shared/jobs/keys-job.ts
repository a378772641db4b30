import type { Post } from '../records.ts';
import type { Job, Row, Warn } from './job.ts';
import type { JobOptions } from './options.ts';

/** A job that only says which things a post holds. Its rows are `language`, its columns and `count`. */
export interface KeysJob
  extends Pick<Job, 'name'>,
    Partial<
      Pick<Job, 'title' | 'description' | 'shown' | 'readsByDefault' | 'whyEmpty' | 'canCountAccounts' | 'network'>
    > {
  readonly columns: readonly string[];
  /** For each thing to count, its strings in the order of the columns. With one column, the string alone will do. */
  keys(post: Post, options: JobOptions, warn: Warn): readonly (string | readonly string[])[];
}

export function keysJob<Out extends Row>({ name, columns, keys, ...rest }: KeysJob): Job<Post, Out> {
  const keyColumns = ['language', ...columns];
  return {
    name,
    title: name,
    description: `counts ${columns.join(' and ')}`,
    canCountAccounts: true,
    ...rest,
    columns: [...keyColumns, 'count'],
    groupColumn: 'language',
    reads: ['post'],
    counter(options, _context, warn) {
      const parts = keyColumns.map(() => '');
      return (tally, post, group) => {
        parts[0] = group;
        const found = keys(post, options, warn);
        // An iterator would be slow here, since the lists of different jobs are of different kinds to V8.
        for (let index = 0; index < found.length; index++) {
          const key = found[index]!;
          if (typeof key === 'string') parts[1] = key;
          else for (let column = 0; column < columns.length; column++) parts[column + 1] = key[column]!;
          tally.add(parts);
        }
      };
    },
    row({ key, count }) {
      const row: Row = {};
      for (const [index, column] of keyColumns.entries()) row[column] = key[index] ?? '';
      row.count = count;
      return row as Out;
    },
  };
}
