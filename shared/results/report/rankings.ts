import { type AskedJob, asRequested } from '../../jobs/asked.ts';
import type { Row } from '../../jobs/job.ts';
import { jobsKnownTo } from '../../jobs/requested.ts';
import { DEFAULT_PLACE, type Shown } from '../../jobs/shown.ts';
import type { ValidRequest } from '../../request.ts';
import type { PeriodUnit } from '../../selection/periods.ts';
import { sumsByKey } from '../../text/collections.ts';
import { capitalised } from '../../text/phrases.ts';
import { isOverTime } from './folding.ts';
import type { ShownSummary } from './leading-rows.ts';

type JobShape = Pick<
  AskedJob,
  'title' | 'columns' | 'groupColumn' | 'groupColumns' | 'comparedColumn' | 'countedUnit' | 'shown'
>;

/** One job's result, with all that is needed to show it. */
export interface Ranking extends JobShape {
  name: string;
  shown: Shown;
  rows: readonly Row[];
  description?: string;
  isOfPosts: boolean;
  /** The user asked for it, by its name or by its option. */
  isNamed: boolean;
  /** The length at which the run cut each of its rankings. */
  top: number;
  /** Set if each period is ranked by itself, and for a chart over time. */
  periodUnit?: PeriodUnit;
  /** As in `Leading`. */
  omittedLanes: number;
  /** The timeline's total of each group, if that ran. */
  groupSizes?: ReadonlyMap<string, number>;
  /** What the run's totals say against reading these rows. */
  objection?: string;
  whyEmpty?: string;
  linksOf?: ShownSummary['linksOf'];
}

/** A job of a stack that is newer than this command is known only by its rows. */
function shapeOfRows(name: string, [row = {}]: readonly Row[], { by, count }: ValidRequest): JobShape {
  return {
    title: capitalised(name),
    columns: Object.keys(row),
    groupColumn: 'language' in row ? 'language' : undefined,
    groupColumns: ['language', 'group', ...(by ? ['period'] : [])].filter((column) => column in row),
    countedUnit: count === 'uses' ? undefined : count,
  };
}

export function isTimeline({ shown }: { shown?: Shown }): boolean {
  return shown?.chart === 'timeline';
}

function rankingOf(name: string, rows: readonly Row[], summary: ShownSummary): Ranking {
  const { request, stats, whyEmpty = {}, leading = {} } = summary;
  const known = jobsKnownTo(request).find((job) => job.name === name);
  const job = known && asRequested(known, request);
  const shape = job ?? shapeOfRows(name, rows, request);
  const { title, columns, groupColumn, comparedColumn, countedUnit, shown = {} } = shape;
  // A job that writes lines has one row for each language, and these make one list.
  const groupColumns = job?.line ? [] : shape.groupColumns;
  const kept = Object.hasOwn(leading, name) ? leading[name] : undefined;
  const rankedUnit = groupColumns.includes('period') ? (request.by ?? 'day') : undefined;
  const top = job?.question.smallest ?? request.top;
  const objection = shown.objection?.(stats, request) || undefined;
  return {
    ...{ name, title, columns, groupColumn, groupColumns, comparedColumn, shown, rows, objection },
    countedUnit: countedUnit === 'posts' && stats.selected === undefined ? 'articles' : countedUnit,
    description: job?.description,
    isOfPosts: !job || job.reads[0] === 'post',
    isNamed: Boolean(request.jobs?.includes(name) || job?.broughtBy),
    top: top === 'all' ? Infinity : top,
    periodUnit: isOverTime(shape) ? (kept?.unit ?? stats.timelineUnit) : rankedUnit,
    omittedLanes: kept?.omittedLanes ?? 0,
    linksOf: summary.linksOf,
    whyEmpty: Object.hasOwn(whyEmpty, name) ? (objection ?? whyEmpty[name]) : undefined,
  };
}

/** Every result of a summary, in the order in which they are shown. */
export function rankingsOf(summary: ShownSummary): Ranking[] {
  const results: Record<string, Row[]> = { ...summary.results };
  const rankings = Object.entries(results).map(([name, rows]) => rankingOf(name, rows, summary));
  const timeline = summary.request.group === undefined ? undefined : rankings.find(isTimeline);
  const groupSizes = timeline && sumsByKey(timeline.rows.map(({ group, count }) => [String(group), Number(count)]));
  return rankings
    .map((ranking) => ({ ...ranking, groupSizes: ranking.isOfPosts ? groupSizes : undefined }))
    .sort((a, b) => (a.shown.place ?? DEFAULT_PLACE) - (b.shown.place ?? DEFAULT_PLACE));
}
