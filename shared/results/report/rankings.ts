import { type AskedJob, asRequested } from '../../jobs/asked.ts';
import type { Row } from '../../jobs/job.ts';
import { jobsKnownTo } from '../../jobs/requested.ts';
import { DEFAULT_PLACE, type Shown } from '../../jobs/shown.ts';
import type { PeriodUnit } from '../../selection/periods.ts';
import type { Summary } from '../summary.ts';

type JobShape = Pick<AskedJob, 'name' | 'title' | 'columns' | 'groupColumn' | 'countsAccounts' | 'shown'>;

/** One job's result, with all that is needed to show it. */
export interface Ranking extends JobShape {
  shown: Shown;
  rows: readonly Row[];
  isOfPosts: boolean;
  /** Set if each period is ranked by itself. */
  periodUnit?: PeriodUnit;
  whyEmpty?: string;
}

/** The rows that were ranked together. What a job does not group by is empty. */
export interface Group {
  name: string;
  period: string;
  rows: Row[];
}

/** A job of a stack that is newer than this command is known only by its rows. */
function shapeOfRows(name: string, [row = {}]: readonly Row[], { request }: Summary): JobShape {
  return {
    name,
    title: name.replace(/^./, (letter) => letter.toUpperCase()),
    columns: Object.keys(row),
    groupColumn: 'language' in row ? 'language' : undefined,
    countsAccounts: request.count === 'accounts',
  };
}

/** A timeline is drawn whole and by itself, and not as a ranking. */
export function isTimeline(job: { shown?: Shown } | undefined): boolean {
  return job?.shown?.chart === 'timeline';
}

/** Every result of a summary, in the order in which they are shown. */
export function rankingsOf(summary: Summary): Ranking[] {
  const { request, whyEmpty = {} } = summary;
  const results: Record<string, Row[]> = { ...summary.results };
  const rankings = Object.entries(results).map(([name, rows]): Ranking => {
    const job = jobsKnownTo(request).find((job) => job.name === name);
    const {
      title,
      columns,
      groupColumn,
      countsAccounts,
      shown = {},
    } = job ? asRequested(job, request) : shapeOfRows(name, rows, summary);
    const byPeriod = !isTimeline(job) && columns.includes('period') ? request.by : undefined;
    return {
      ...{ name, title, columns, groupColumn, countsAccounts, shown, rows },
      isOfPosts: job?.reads[0] === 'post' || !job,
      periodUnit: shown.chart === 'rises' ? (request.by ?? 'day') : byPeriod,
      whyEmpty: Object.hasOwn(whyEmpty, name) ? whyEmpty[name] : undefined,
    };
  });
  return rankings.sort((a, b) => (a.shown.place ?? DEFAULT_PLACE) - (b.shown.place ?? DEFAULT_PLACE));
}

export function groupsOf({ shown, rows, groupColumn, periodUnit }: Ranking): Group[] {
  const groups = new Map<string, Group>();
  for (const row of rows) {
    const [name, period] = [groupColumn ? String(row[groupColumn]) : '', periodUnit ? String(row.period) : ''];
    const key = `${period} ${name}`;
    if (!groups.get(key)?.rows.push(row)) groups.set(key, { name, period, rows: [row] });
  }
  const order = shown.groupOrder ?? [];
  return [...groups.values()].sort((a, b) => order.indexOf(a.name) - order.indexOf(b.name));
}
