import type { AskedJob } from '../../jobs/asked.ts';
import type { Row } from '../../jobs/job.ts';
import type { ValidRequest } from '../../request.ts';
import { formatCount } from '../../text/quantities.ts';
import { groupsOf, isTimeline, type Ranking } from './rankings.ts';
import { groupTitle } from './wording.ts';

/** The report is a page to look at: past this many rows, the CSVs have the rest. */
export const REPORT_ROWS_PER_GROUP = 25;
const REPORT_ROWS_PER_JOB = 5000;

/** Keeps the rows that the report draws as they stream by: the whole timeline, and the first of every ranking. */
export function leadingRows(job: Pick<AskedJob, 'groupColumn' | 'shown'>): {
  rows: Row[];
  add(batch: readonly Row[]): void;
} {
  const rows: Row[] = [];
  const taken = new Map<string, number>();
  const add = (batch: readonly Row[]) => {
    for (const row of batch) {
      if (!isTimeline(job)) {
        if (rows.length >= REPORT_ROWS_PER_JOB) return;
        const group = `${row.period} ${job.groupColumn && row[job.groupColumn]}`;
        const count = taken.get(group) ?? 0;
        if (count >= REPORT_ROWS_PER_GROUP) continue;
        taken.set(group, count + 1);
      }
      rows.push(row);
    }
  };
  return { rows, add };
}

/** What `leadingRows` kept of a ranking, less a group that it cut midway, and notes on what the page leaves out. */
export function wholeGroups(ranking: Ranking, { top }: ValidRequest): { ranking: Ranking; notes: string[] } {
  const file = `${ranking.name}.csv`;
  const groups = groupsOf(ranking);
  const notes: string[] = [];
  let { rows } = ranking;
  if (rows.length >= REPORT_ROWS_PER_JOB) {
    // The last group would pass for a short one.
    const last = groups.find((group) => group.rows.at(-1) === rows.at(-1))!;
    const stop = [groupTitle(ranking, last.name), last.period].filter(Boolean).join(', ');
    rows = rows.slice(0, -last.rows.length);
    notes.push(
      `This page holds only the first ${formatCount(groups.length - 1)} rankings. Those from ${stop} on are in ${file}.`,
    );
  }
  const askedForMore = top === 'all' || top > REPORT_ROWS_PER_GROUP;
  if (askedForMore && groups.some((group) => group.rows.length >= REPORT_ROWS_PER_GROUP))
    notes.push(`Only the first ${REPORT_ROWS_PER_GROUP} rows of a ranking are drawn. Any others are in ${file}.`);
  return { ranking: { ...ranking, rows }, notes };
}
