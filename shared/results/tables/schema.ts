// The shape of a job's table, which the Parquet files and the stack's Glue tables share.
import { UsageError } from '../../errors.ts';
import type { AskedJob } from '../../jobs/asked.ts';
import type { ColumnType } from '../../jobs/job.ts';

/** It is in the name of a file's folder, and not in the file. */
export const PARTITION_COLUMN = 'day';

const OF_COMPARISON: Record<string, ColumnType> = { rest: 'integer', score: 'real', logRatio: 'real' };

export interface TableColumn {
  name: string;
  /** Its name in the job's rows. */
  source: string;
  type: ColumnType;
}

export interface Table {
  job: AskedJob;
  /** The job's column that holds the day. */
  dayColumn: string;
  columns: TableColumn[];
}

function typeOf({ types, comparedColumn, question }: AskedJob, column: string): ColumnType {
  // A sample counts nothing, but may keep a field of this name.
  if (column === 'count' && !question.smallest) return 'integer';
  return new Map(Object.entries({ ...types, ...(comparedColumn && OF_COMPARISON) })).get(column) ?? 'text';
}

/** A job that is not counted by day, such as the filter, has none. */
export function tableOf(job: AskedJob): Table | undefined {
  const dayColumn = ['period', 'day'].find((name) => job.groupColumns.includes(name));
  if (!dayColumn) return undefined;
  const columns = job.columns
    // A job that groups by `day` repeats that as its `period`.
    .filter((source) => source !== dayColumn && source !== 'period')
    // Athena takes no dot in a column's name, and does not tell upper case from lower.
    .map((source) => ({ name: source.replace(/\W/g, '_'), source, type: typeOf(job, source) }));
  const names = [PARTITION_COLUMN, ...columns.map(({ name }) => name.toLowerCase())];
  const clash = names.find((name, index) => names.indexOf(name) < index);
  if (clash) throw new UsageError(`with --tables, job "${job.name}" would have two columns named "${clash}"`);
  return { job, dayColumn, columns };
}

export function tablesOf(jobs: readonly AskedJob[]): Table[] {
  return jobs.flatMap((job) => tableOf(job) ?? []);
}
