import { linesOf } from '../../input/stats.ts';
import { parseCondition } from '../../selection/conditions.ts';
import { describeSelection } from '../../selection/describe.ts';
import { sumsByKey } from '../../text/collections.ts';
import { UNDETERMINED } from '../../text/language.ts';
import { formatBytes, formatCount, plural } from '../../text/quantities.ts';
import type { SummaryHead } from '../summary.ts';
import { Calendar } from './calendar.ts';
import { formatShare, type Tile } from './figures.ts';
import { mixOf } from './language-mix.ts';
import type { Ranking } from './rankings.ts';

const FLAGGED_REPEAT_SHARE = 0.01;
/** A language with less than this share of the posts hardly shows in a ranking. */
const NOTABLE_LANGUAGE_SHARE = 0.05;

type TimeRange = { firstTime?: string; lastTime?: string };

/** Which posts were counted and how, in sentences. They hold the user's own terms. */
export function selectionInWords({ request, stats }: SummaryHead, rankings: readonly Ranking[]): string[] {
  const isOfPosts = stats.selected !== undefined;
  // Only the timeline counts every post of a group.
  const order = rankings.some(({ groupSizes }) => groupSizes)
    ? 'The largest groups'
    : 'The groups whose rows add up to the most';
  // These select among posts only.
  const { languages, user, withoutUser, retweets, unique, ...ofNews } = request;
  return [
    isOfPosts ? describeSelection(request) : describeSelection(ofNews)?.replace('Posts', 'Articles'),
    request.group !== undefined && `Grouped by ${request.group}. ${order} come first.`,
    isOfPosts && request.detectLanguage && 'Languages were detected where posts had none.',
    isOfPosts && request.pseudonymise && 'Accounts are pseudonyms.',
  ].filter((sentence) => typeof sentence === 'string');
}

function datesTile({ request }: SummaryHead, { firstTime, lastTime }: TimeRange, noun: string): Tile {
  if (!firstTime || !lastTime) return { label: 'Dates', value: 'Unknown', detail: `no ${noun} has a time` };
  const { days, zone } = new Calendar(request.timezone).range(Date.parse(firstTime), Date.parse(lastTime));
  return { label: 'Dates', value: days, detail: zone };
}

function repeatsTile({ stats }: SummaryHead, selected: number): Tile {
  const label = 'Repeats';
  if (stats.withoutId === selected) return { label, value: 'Unknown', detail: 'the posts have no ids' };
  if (stats.leftOut?.unique) return { label, value: formatCount(stats.leftOut.unique), detail: 'left out by --unique' };
  const share = (stats.repeats ?? 0) / selected;
  return {
    label,
    value: `${stats.repeatsAreEstimated && share > 0 ? 'about ' : ''}${formatShare(share)}`,
    detail: share > 0 ? 'of the posts, counted again' : 'no post was found twice',
    isWarning: share >= FLAGGED_REPEAT_SHARE,
  };
}

/** When the counted posts are from, and what they are. Empty if there are none, and in a summary of version 0.1. */
export function postTiles(summary: SummaryHead): Tile[] {
  const { selected, records, retweets = 0 } = summary.stats;
  if (!selected) return [];
  return [
    datesTile(summary, summary.stats, 'post'),
    {
      label: 'Posts',
      value: formatCount(selected),
      detail: selected < records ? `of ${plural(records, 'record')} read` : 'all that were read',
    },
    { label: 'Retweets', value: formatShare(retweets / selected), detail: plural(retweets, 'post') },
    repeatsTile(summary, selected),
  ];
}

/** When the counted articles of feeds are from, and how many they are. Empty if there are none. */
export function articleTiles(summary: SummaryHead): Tile[] {
  const { articles } = summary.stats;
  if (!articles?.count) return [];
  return [
    datesTile(summary, articles, 'article'),
    { label: 'Articles', value: formatCount(articles.count), detail: 'counted in the feeds' },
  ];
}

/** How to rank languages apart, where the input mixes them and the request does not part them. */
export function languageAdvice({ request, inputs }: SummaryHead): string[] {
  const { languages, group, where = [] } = request;
  if (languages || group === 'language' || where.some((text) => parseCondition(text)?.field === 'language')) return [];
  const counts = inputs.flatMap((file) => Object.entries(file.languages));
  const { shares } = mixOf(Object.fromEntries(sumsByKey(counts)));
  const codes = [...shares].flatMap(([code, share]) =>
    code !== UNDETERMINED && share >= NOTABLE_LANGUAGE_SHARE ? [code] : [],
  );
  return codes.length > 1
    ? [`Several languages are ranked together; --lang ${codes.join(',')} ranks each by itself.`]
    : [];
}

/** What was read, and what that took. */
export function readingTiles({ stats, cloud, request }: SummaryHead): Tile[] {
  const { records, skipped } = stats;
  const bad = skipped.incomplete + skipped.malformed;

  const reused = stats.reusedBytes > 0 ? `, ${formatBytes(stats.reusedBytes)} of it counted earlier` : '';
  return [
    { label: 'Records', value: formatCount(records), detail: request.languages ? 'read, in any language' : 'read' },
    { label: 'Files', value: formatCount(stats.files), detail: formatBytes(stats.bytes) + reused },
    {
      label: 'Bad lines',
      value: formatCount(bad),
      detail: bad > 0 ? `${formatShare(bad / linesOf(stats))} of the input, skipped` : 'incomplete or malformed',
      isWarning: bad > 0,
    },
    {
      label: 'Time',
      value: `${stats.seconds.toFixed(stats.seconds < 10 ? 2 : 0)} s`,
      detail: cloud ? `on AWS, about $${cloud.estimatedDollars} at list prices` : 'to read and rank',
    },
  ];
}
