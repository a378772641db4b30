import { Answering } from '../engine/answering.ts';
import { COMPARISON_COLUMNS, MIN_TYPICAL_COUNT } from '../engine/comparison.ts';
import { fieldsOf, type Question, type Row } from '../engine/question.ts';
import { UsageError } from '../errors.ts';
import { watchOptions } from '../options/watch.ts';
import { weightField } from '../selection/field-presence.ts';
import { Periods } from '../selection/periods.ts';
import type { SelectionStats } from '../selection/stats.ts';
import type { Entry } from '../tally/entry.ts';
import { groupField, wholeNumberField } from './fields/named.ts';
import { periodIn } from './fields/periods.ts';
import { account, everything, languageGroup } from './fields/posts.ts';
import type { Job, JobQuestion } from './job.ts';
import type { JobOptions } from './options.ts';

/** A job as one request asks it. */
export interface AskedJob extends Job {
  readonly question: Question<SelectionStats>;
  readonly answering: Answering<SelectionStats>;
  /** The given options that shaped its question. */
  readonly takes: readonly string[];
  readonly columns: readonly string[];
  /** The job's own column that holds the group, where there is a ranking for each. */
  readonly groupColumn?: string;
  /** All the columns that tell one ranking from another. */
  readonly groupColumns: readonly string[];
  /** With `--compare`, the column whose values are compared. */
  readonly comparedColumn?: string;
  /** With `--count`, what its rows count in place of their usual unit: accounts, posts or the name of a field. */
  readonly countedUnit?: string;
  /** It leaves out posts without an author, so the summary warns of them. */
  readonly needsAuthors: boolean;
  readonly comparedPeriods?: Periods;
  readonly alwaysGroups?: readonly string[];
  row(entry: Entry): Row;
}

/** What `--count` changes in a question. A job that it has no meaning for does not look at it. */
function counting({ reads, network, line }: Job, own: JobQuestion, options: JobOptions): Partial<Question> {
  if (line || own.hasOwnCount || own.sum || own.distinct || (own.step && !own.takesWeights) || !options.count)
    return {};
  const weight = weightField(options);
  if (weight) return { sum: wholeNumberField(weight, options), oncePerRecord: true, ...own.weighedBy?.(weight) };
  if (options.count === 'posts') return { oncePerRecord: true };
  const countsUses = reads[0] === 'post' && !(own.hasNoAccounts || network || own.greatest || own.step);
  return options.count === 'accounts' && countsUses ? { distinct: account } : {};
}

/** Adds to the job's question what `--lang`, `--group`, `--by`, `--count` and `--compare` ask of every job. */
export function asRequested(job: Job, request: JobOptions): AskedJob {
  const { options, used: takes } = watchOptions(request);
  const own = job.ask(options);
  const [first, ...others] = Object.entries(own.group ?? { language: languageGroup(options) });
  const added = {
    ...(!job.line && options.group !== undefined && { group: groupField(options.group, options) }),
    ...(!own.hasOwnPeriods && options.by && { period: periodIn(new Periods(options.by, options.timezone)) }),
  };
  const group = { ...Object.fromEntries(first ? [first] : []), ...added, ...Object.fromEntries(others) };
  const groupColumns = Object.keys(group);

  // It has an effect on posts alone, whichever jobs read them.
  takes.delete('pseudonymise');
  const ownsCount = takes.has('count');
  const counted = counting(job, own, options);
  const isRecounted = Object.keys(counted).length > 0;
  if (!isRecounted && !ownsCount) takes.delete('count');
  const question = {
    ...own,
    group: groupColumns.length > 0 ? group : { everything },
    ...counted,
  } as Question<SelectionStats>;

  const hasKey = Object.keys(own.key).length > 0;
  const comparable = hasKey && !own.hasOwnCount ? ['group', 'period', 'day'].find((name) => name in group) : undefined;
  const comparedColumn = comparable && options.compare ? comparable : undefined;
  const answering = new Answering(question, comparedColumn);

  const groupColumn = job.line ? undefined : first?.[0];
  const ownColumns = own.columns ??
    job.columns ?? [...groupColumns.filter((name) => !(name in added)), ...Object.keys(own.key), 'count'];
  const columns = [
    ...ownColumns.toSpliced(ownColumns.indexOf(groupColumn ?? 'language') + 1, 0, ...Object.keys(added)),
    ...(comparedColumn ? COMPARISON_COLUMNS : []),
  ];
  const clash = columns.find((column, index) => columns.indexOf(column) < index);
  if (clash)
    throw new UsageError(
      `job "${job.name}" has a column "${clash}" of its own, and so cannot be given that of --${clash === 'group' ? clash : 'compare'}`,
    );
  const rowNames = [...columns, ...(job.details ?? [])];
  return {
    ...job,
    ...{ question, answering, takes: [...takes], columns, groupColumn, groupColumns, comparedColumn },
    ...(comparedColumn && {
      whyEmpty: () =>
        `--compare found nothing typical: that takes a count of ${MIN_TYPICAL_COUNT}, and a greater share than in the other ${comparedColumn}s`,
    }),
    alwaysGroups: own.alwaysGroups,
    comparedPeriods: own.comparedPeriods,
    countedUnit: isRecounted ? request.count : undefined,
    needsAuthors: fieldsOf(question).includes(account),
    row(entry) {
      const values = answering.valuesOf(entry);
      const row: Row = {};
      for (const column of rowNames) row[column] = values[column]!;
      return row;
    },
  };
}
