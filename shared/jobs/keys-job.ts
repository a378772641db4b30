import type { Post } from '../records.ts';
import type { Job, Row, Warn } from './job.ts';
import type { JobOptions } from './options.ts';

/** A job that only says which things a post holds. Its rows are `language`, its columns and `count`. */
export interface KeysJob
  extends Pick<Job, 'name'>,
    Partial<Pick<Job, 'title' | 'description' | 'readsByDefault' | 'whyEmpty' | 'canCountAccounts' | 'network'>> {
  readonly columns: readonly string[];
  /** One list of strings, in the order of the columns, for each thing to count. */
  keys(post: Post, options: JobOptions, warn: Warn): Iterable<readonly string[]>;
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
        for (const key of keys(post, options, warn)) {
          for (let column = 0; column < columns.length; column++) parts[column + 1] = key[column]!;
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
