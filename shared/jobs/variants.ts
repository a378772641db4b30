// `--by` and `--count accounts` work on any job, by adding to the keys that it counts. The job does not see them.
import type { InputRecord } from '../records.ts';
import { timeOf } from '../selection/dates.ts';
import { Periods } from '../selection/periods.ts';
import { authorOf } from '../selection/repeats.ts';
import { EntryView } from '../tally/entry.ts';
import { KeyBuilder, SEPARATOR } from '../tally/key.ts';
import { Tally } from '../tally/tally.ts';
import type { Counter, Job, Row } from './job.ts';
import type { JobOptions } from './options.ts';
import { periodSuffixes, splitPeriod } from './period-keys.ts';

/** Counts what `count` does, with the period at the end of each key's group and the account as one more part. */
function extendingKeys(count: Counter<InputRecord>, periods?: Periods, addsAccount = false): Counter<InputRecord> {
  const suffixAt = periods && periodSuffixes(periods);
  const [own, view, key] = [new Tally(), new EntryView(), new KeyBuilder()];
  return (tally, record, group) => {
    count(own, record, group);
    if (own.size === 0) return;
    const suffix = suffixAt?.(timeOf(record)) ?? '';
    const account = addsAccount && record.kind === 'post' ? authorOf(record) : undefined;
    for (const entry of own.entryNumbers()) {
      const { bytes, keyStart, keyEnd, labelStart, labelEnd } = own.view(entry, view);
      const groupEnd = view.endOfParts(1);
      key.length = 0;
      key.appendBytes(bytes, keyStart, groupEnd).append(suffix);
      key.appendBytes(bytes, groupEnd, keyEnd);
      if (account !== undefined) {
        key.bytes[key.length++] = SEPARATOR;
        key.append(account);
      }
      const added = tally.addEncoded(key.data, 0, key.length, view.count);
      if (labelEnd > labelStart) tally.offerLabel(added, bytes, labelStart, labelEnd);
    }
    own.clear();
  };
}

/** The columns and rows of a job that ranks each period by itself. */
function withPeriodColumn(job: Job, periods: Periods): Pick<Job, 'columns' | 'row'> {
  const after = job.columns.indexOf(job.groupColumn ?? 'language');
  const columns = job.columns.toSpliced(after + 1, 0, 'period');
  let latest = { groupWithPeriod: '', group: '', period: '' };
  return {
    columns,
    row({ key: [groupWithPeriod = '', ...rest], ...entry }) {
      if (groupWithPeriod !== latest.groupWithPeriod) {
        const { group, start } = splitPeriod(groupWithPeriod);
        latest = { groupWithPeriod, group, period: periods.label(start) };
      }
      const plain = job.row({ ...entry, key: [latest.group, ...rest] });
      const row: Row = {};
      for (const column of columns) row[column] = column === 'period' ? latest.period : plain[column]!;
      return row;
    },
  };
}

/** The job as these options change it: ranking each period by itself, counting accounts, both or neither. */
export function asRequested(job: Job, { by, timezone, count }: JobOptions): Job {
  const periods = by && !job.hasOwnPeriods ? new Periods(by, timezone) : undefined;
  const addsAccount = count === 'accounts' && job.canCountAccounts;
  if (!periods && !addsAccount) return job;
  return {
    ...job,
    ...(periods && withPeriodColumn(job, periods)),
    ...(addsAccount && { countsAccounts: true, needsAuthors: true }),
    // The options are read again here, since that is what marks them as used.
    counter: async (options, context, warn) =>
      extendingKeys(
        await job.counter(options, context, warn),
        periods && new Periods(options.by!, options.timezone),
        addsAccount && options.count === 'accounts',
      ),
  };
}
