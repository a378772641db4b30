import { Answering } from '../engine/answering.ts';
import { fieldsOf, type Question, type Row } from '../engine/question.ts';
import { Periods } from '../selection/periods.ts';
import type { SelectionStats } from '../selection/stats.ts';
import type { Entry } from '../tally/entry.ts';
import { periodIn } from './fields/periods.ts';
import { account, everything, languageGroup } from './fields/posts.ts';
import type { Job, JobQuestion } from './job.ts';
import type { JobOptions } from './options.ts';

/** A job as one request asks it. */
export interface AskedJob extends Job {
  readonly question: Question<SelectionStats>;
  readonly answering: Answering<SelectionStats>;
  /** The options that shaped its question. */
  readonly takes: readonly string[];
  readonly columns: readonly string[];
  /** The column that holds the group, where there is a ranking for each. */
  readonly groupColumn?: string;
  readonly countsAccounts: boolean;
  /** Posts without an author distort it, so the summary warns of them. */
  readonly needsAuthors: boolean;
  readonly alwaysGroups?: readonly string[];
  row(entry: Entry): Row;
}

/** Whether all it does is to count how often posts hold something, so that it might count something else. */
function countsUses({ reads, network, line }: Job, { sum, distinct, greatest, step }: JobQuestion): boolean {
  return reads.every((kind) => kind === 'post') && !(network || line || sum || distinct || greatest || step);
}

/** Adds to the job's question what `--lang`, `--by` and `--count` ask of every job. */
export function asRequested(job: Job, request: JobOptions): AskedJob {
  const takes = new Set<string>();
  const options = new Proxy(request, {
    get(_, name: keyof JobOptions) {
      takes.add(name);
      return request[name];
    },
  });
  const own = job.ask(options);
  const ownGroup = own.group ?? { language: languageGroup(options) };
  const period = !own.hasOwnPeriods && options.by && periodIn(new Periods(options.by, options.timezone));
  const group = { ...ownGroup, ...(period && { period }) };
  const question: Question<SelectionStats> = {
    ...own,
    group: Object.keys(group).length > 0 ? group : { everything },
    ...(countsUses(job, own) && options.count === 'accounts' && { distinct: account }),
  };

  const answering = new Answering(question);
  const hasOneRowInEachGroup = answering.last.ranked.length === 1;
  const groupColumn = hasOneRowInEachGroup ? undefined : Object.keys(ownGroup)[0];
  const ownColumns = job.columns ?? [...Object.keys(ownGroup), ...Object.keys(own.key), 'count'];
  const columns = ownColumns.toSpliced(
    ownColumns.indexOf(groupColumn ?? 'language') + 1,
    0,
    ...(period ? ['period'] : []),
  );
  return {
    ...job,
    ...{ question, answering, takes: [...takes], columns, groupColumn, alwaysGroups: own.alwaysGroups },
    countsAccounts: question.distinct === account,
    needsAuthors: fieldsOf(question).includes(account),
    row(entry) {
      const values = answering.valuesOf(entry);
      const row: Row = {};
      for (const column of columns) row[column] = values[column]!;
      return row;
    },
  };
}
