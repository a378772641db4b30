import type { Job, Row } from '../../jobs/job.ts';
import { jobsKnownTo } from '../../jobs/requested.ts';
import { asRequested } from '../../jobs/variants.ts';
import type { PeriodUnit } from '../../selection/periods.ts';
import type { Summary } from '../summary.ts';

export const TIMELINE = 'timeline';
export const RISING = 'rising';

const ANY_OTHER = '';
/** The order in which results are shown: when, about what, from whom, the raw material, and then news. */
const STORY = [
  ...[TIMELINE, 'words', 'hashtags', RISING, 'mentions', 'domains', 'links', ANY_OTHER],
  ...['posts', 'copies', 'retweets', 'users', 'languages', 'filter', 'bigrams'],
  ...['retweetNetwork', 'mentionNetwork', 'hashtagNetwork', 'entitiesByKind', 'topics', 'entities', 'entitiesByTopic'],
];
/** Groups that have a better order than that of their names. */
const GROUP_ORDERS: Record<string, string[]> = { entitiesByKind: ['PERSON', 'LOCATION', 'ORGANIZATION', 'OTHER'] };

type JobShape = Pick<Job, 'name' | 'title' | 'columns' | 'groupColumn' | 'countsAccounts'>;

/** One job's result, with all that is needed to show it. */
export interface Ranking extends JobShape {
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

function placeOf({ name }: Ranking): number {
  return STORY.indexOf(STORY.includes(name) ? name : ANY_OTHER);
}

/** Every result of a summary, in the order of the story. */
export function rankingsOf(summary: Summary): Ranking[] {
  const { request, whyEmpty = {} } = summary;
  const results: Record<string, Row[]> = { ...summary.results };
  const rankings = Object.entries(results).map(([name, rows]): Ranking => {
    const job = jobsKnownTo(request).find((job) => job.name === name);
    const { title, columns, groupColumn, countsAccounts } = job
      ? asRequested(job, request)
      : shapeOfRows(name, rows, summary);
    const byPeriod = name !== TIMELINE && columns.includes('period') ? request.by : undefined;
    return {
      ...{ name, title, columns, groupColumn, countsAccounts, rows },
      isOfPosts: job?.reads[0] === 'post' || !job,
      periodUnit: name === RISING ? (request.by ?? 'day') : byPeriod,
      whyEmpty: Object.hasOwn(whyEmpty, name) ? whyEmpty[name] : undefined,
    };
  });
  return rankings.sort((a, b) => placeOf(a) - placeOf(b));
}

export function groupsOf({ name: job, rows, groupColumn, periodUnit }: Ranking): Group[] {
  const groups = new Map<string, Group>();
  for (const row of rows) {
    const [name, period] = [groupColumn ? String(row[groupColumn]) : '', periodUnit ? String(row.period) : ''];
    const key = `${period} ${name}`;
    if (!groups.get(key)?.rows.push(row)) groups.set(key, { name, period, rows: [row] });
  }
  const order = Object.hasOwn(GROUP_ORDERS, job) ? GROUP_ORDERS[job]! : [];
  return [...groups.values()].sort((a, b) => order.indexOf(a.name) - order.indexOf(b.name));
}
