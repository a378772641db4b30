import type { Row } from '../../jobs/job.ts';
import type { ValidRequest } from '../../request.ts';
import { formatCount } from '../../text/quantities.ts';
import { REPORT_ROWS_PER_GROUP, REPORT_ROWS_PER_JOB } from '../summary.ts';
import { barsOf, groupTitle, type JobShape, unitOf, userName } from './bars.ts';
import { type Bar, type Trend, trendOf } from './figures.ts';

const MAX_QUOTES_PER_GROUP = 6;
const DAY = /^\d{4}-\d\d-\d\d$/;
const MIN_DAYS_FOR_TREND = 3;

export interface Quote {
  author: string;
  id: string;
  text: string;
  count: number;
}

/** One card. Only a job with a group column gives its cards titles. */
export type Panel = { title?: string } & ({ bars: Bar[] } | { quotes: Quote[] });

export interface Section {
  id: string;
  title: string;
  unit: string;
  panels: Panel[];
  trend?: Trend;
  /** What the section leaves out. */
  notes: string[];
}

type Groups = [group: string, rows: Row[]][];

function groupsOf({ groupColumn }: JobShape, rows: readonly Row[], { languages = [] }: ValidRequest): Groups {
  // A language that was asked for keeps its card when it has no rows.
  const groups = new Map<string, Row[]>(groupColumn === 'language' ? languages.map((code) => [code, []]) : []);
  for (const row of rows) {
    const group = groupColumn ? String(row[groupColumn]) : '';
    if (!groups.get(group)?.push(row)) groups.set(group, [row]);
  }
  return groups.size > 0 ? [...groups] : [['', []]];
}

/** Where the groups are days, the leaders over all of them as lines. */
function dailyTrend(job: JobShape, groups: Groups): Trend | undefined {
  if (groups.length < MIN_DAYS_FOR_TREND || !groups.every(([group]) => DAY.test(group))) return undefined;
  const moments = groups.map(([day, rows]) => ({ timeMs: Date.parse(day), bars: barsOf(job, rows) }));
  const sums = new Map<string, number>();
  for (const { label, count } of moments.flatMap(({ bars }) => bars)) sums.set(label, (sums.get(label) ?? 0) + count);
  const leaders = [...sums].sort(([, a], [, b]) => b - a).map(([label]) => label);
  const gapsMs = moments.slice(1).map(({ timeMs }, index) => timeMs - moments[index]!.timeMs);
  return trendOf(leaders, moments, Math.min(...gapsMs));
}

function quotesOf(rows: readonly Row[]): Quote[] {
  return rows
    .map((row) => ({
      author: userName(row),
      id: String(row.tweetId),
      text: String(row.text),
      count: Number(row.tweetCount),
    }))
    .sort((a, b) => b.count - a.count)
    .slice(0, MAX_QUOTES_PER_GROUP);
}

/** A job's rankings, and for `retweets` the tweets as well. */
export function sectionsOf(job: JobShape, rows: readonly Row[], request: ValidRequest): Section[] {
  const titleOf = (group: string) => groupTitle(job, group);
  const file = `${job.name}.csv`;
  const notes: string[] = [];
  let groups = groupsOf(job, rows, request);
  if (rows.length >= REPORT_ROWS_PER_JOB) {
    // The last group may have been cut midway, and would pass for a short one.
    const last = groups.findLastIndex(([, groupRows]) => groupRows.length > 0);
    const stop = titleOf(groups[last]![0]);
    groups = groups.slice(0, last);
    notes.push(`This page holds only the first ${formatCount(last)} rankings. Those from ${stop} on are in ${file}.`);
  }
  const askedForMore = request.top === 'all' || request.top > REPORT_ROWS_PER_GROUP;
  if (askedForMore && groups.some(([, groupRows]) => groupRows.length >= REPORT_ROWS_PER_GROUP))
    notes.push(`Only the first ${REPORT_ROWS_PER_GROUP} rows of a ranking are drawn. Any others are in ${file}.`);

  const ranked: Section = {
    id: job.name,
    title: job.title,
    unit: unitOf(job, rows, request),
    panels: groups.map(([group, groupRows]) => ({ title: titleOf(group), bars: barsOf(job, groupRows) })),
    trend: dailyTrend(job, groups),
    notes,
  };
  if (job.name !== 'retweets' || rows.length === 0) return [ranked];
  const tweets: Section = {
    id: 'tweets',
    title: 'Most retweeted tweets',
    unit: 'retweets',
    panels: groups.map(([group, groupRows]) => ({ title: titleOf(group), quotes: quotesOf(groupRows) })),
    notes: [
      `One tweet for each of the most retweeted users, up to ${MAX_QUOTES_PER_GROUP}. Only retweets in the input are counted.`,
    ],
  };
  return [ranked, tweets];
}
