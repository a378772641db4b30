import type { Row } from '../../jobs/job.ts';
import type { ValidRequest } from '../../request.ts';
import { formatCount, plural } from '../../text/quantities.ts';
import { formatPercent, type Trend } from './figures.ts';
import { largestGroups, splitBy } from './groups.ts';
import type { Ranking } from './rankings.ts';
import { TimeAxis } from './time-axis.ts';

/** How many posts hold each term over time, in one language and group. */
export interface Tracked {
  title?: string;
  /** Both have a line for each term, without a value where there is no post. Missing if no post has a time. */
  lines?: { shares: Trend; counts: Trend };
  /** For each term, its total and its peaks in words. */
  terms: { label: string; total: string; peaks: string[] }[];
  notes: string[];
}

export interface SharesSection {
  id: string;
  title: string;
  /** The length of a line's steps, as `day` or `3 hours`. */
  step?: string;
  parts: Tracked[];
  notes: string[];
}

const sumOf = (rows: readonly Row[], name: string) => rows.reduce((sum, row) => sum + Number(row[name]), 0);

/** The earliest of equal peaks. A share comes with its posts, since a quiet period easily has a high one. */
function peaksOf(rows: readonly Row[], axis: TimeAxis): string[] {
  const periods = rows.flatMap((row) => {
    const [start, count, posts] = [axis.startOf(row), Number(row.count), Number(row.posts)];
    return start === undefined || count === 0 ? [] : [{ start, count, posts, share: count / posts }];
  });
  if (periods.length === 0) return [];
  const peak = (by: 'count' | 'share') =>
    periods.reduce((peak, period) => ((period[by] - peak[by] || peak.start - period.start) > 0 ? period : peak));
  const [greatest, most] = [peak('share'), peak('count')];
  const { unit } = axis.ownPeriods;
  const when = ({ start }: typeof most) => axis.calendar.name(start, unit);
  const part = `${formatCount(greatest.count)} of ${formatCount(greatest.posts)}`;
  return [
    `Greatest share in one ${unit}: ${formatPercent(greatest.share)} (${part}), ${when(greatest)}.`,
    `Most posts in one ${unit}: ${formatCount(most.count)}, ${when(most)}.`,
  ];
}

function trackedOf(rows: readonly Row[], axis: TimeAxis | undefined): Omit<Tracked, 'title'> {
  const byTerm = splitBy(rows, ['term']).map(({ title = '', rows }) => ({
    label: title,
    rows,
    counts: axis?.sums(rows) ?? [],
  }));
  // Every term has a row in every period, and each says how many posts there are.
  const ofOneTerm = byTerm[0]!.rows;
  const [posts, allPosts] = [axis?.sums(ofOneTerm, 'posts') ?? [], sumOf(ofOneTerm, 'posts')];
  const untimed = posts.reduce((rest, count) => rest - count, allPosts);
  const trend = ({ starts }: TimeAxis, figureOf: (count: number, posts: number) => number): Trend => ({
    timesMs: starts,
    stepMs: starts.at(-1)! - starts[0]!,
    periods: axis?.labels(),
    gap: 'no posts',
    series: byTerm.map(({ label, counts }) => ({
      label,
      counts: counts.map((count, column) => (posts[column] ? figureOf(count, posts[column]) : null)),
    })),
  });
  return {
    lines: axis && {
      shares: { ...trend(axis, (count, posts) => count / posts), isShare: true },
      counts: trend(axis, (count) => count),
    },
    terms: byTerm.map(({ label, rows }) => {
      const count = sumOf(rows, 'count');
      return {
        label,
        total: `${formatCount(count)} of ${plural(allPosts, 'post')} (${formatPercent(count / allPosts)})`,
        peaks: axis ? peaksOf(rows, axis) : [],
      };
    }),
    notes: untimed > 0 ? [`Not drawn: ${plural(untimed, 'post')} without a time.`] : [],
  };
}

/** How the rankings with the chart `shares` are shown. All lines of one have the same time axis. */
export function sharesOf(
  rankings: readonly Ranking[],
  request: ValidRequest,
  maxColumns: number,
  maxGroups: number,
): SharesSection[] {
  return rankings
    .filter(({ shown, rows }) => shown.chart === 'shares' && rows.length > 0)
    .map((whole) => {
      const { ranking, notes } = largestGroups(whole, request, maxGroups);
      const { name, title, rows, periodUnit, groupColumns } = ranking;
      const axis = periodUnit && TimeAxis.over(rows, periodUnit, request.timezone, maxColumns);
      const columns = groupColumns.filter((column) => column !== 'period' && column !== 'term');
      const parts = splitBy(rows, columns).map((part) => ({ title: part.title, ...trackedOf(part.rows, axis) }));
      return { id: name, title, step: axis?.length, parts, notes };
    });
}
