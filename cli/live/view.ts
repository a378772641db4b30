import { type Bar, formatShare, type Tile, type Trend, trendOf } from '../../shared/results/report/figures.ts';
import type { StreamFacts } from '../../shared/stream/stored.ts';
import type { HashtagCount } from '../../shared/stream/window.ts';
import { formatCount, plural } from '../../shared/text/quantities.ts';
import { type History, type KeptWindow, MAX_RANKINGS, MAX_ROWS, MAX_WINDOWS } from './history.ts';
import { type ShownRanking, unrankedNote } from './rankings.ts';
import { formatSpan, rateOf, spellDuration } from './times.ts';

export interface Alert {
  label: string;
  peak: number;
  /** The ends of the first and last windows of an unbroken spell above the threshold. */
  firstMs: number;
  lastMs: number;
  isActive: boolean;
}

/** All that the server tells an open page. */
export interface LiveState {
  /** Another one after a restart, when the windows' numbers start again. */
  run: string;
  facts: [name: string, value: string][];
  /** Why sources are down. */
  faults: string[];
  view: LiveView | null;
}

/** What the live page shows of one window. */
export interface LiveView {
  period: string;
  /** The numbers of this window, and of the oldest and newest that can be asked for. */
  place: { shown: number; first: number; last: number };
  tiles: Tile[];
  hashtags: Bar[];
  languages: Bar[];
  rankings: ShownRanking[];
  trend: Trend;
  /** Latest first. */
  alerts: Alert[];
  /** What each panel leaves out, if anything. */
  notes: Partial<Record<'hashtags' | 'languages' | 'alerts' | 'rankings', string>>;
}

export function factsInWords({ source, selection, thresholds }: StreamFacts): LiveState['facts'] {
  const facts: LiveState['facts'] = [
    ['Source', source],
    ['Selection', selection || 'every post'],
  ];
  if (!thresholds) return facts;
  const rising = thresholds.alertScore === undefined ? '' : `, or a rising score of ${thresholds.alertScore}`;
  return [...facts, ['Alert at', `${plural(thresholds.alert, 'use')} in a window${rising}`]];
}

function hashtagBar({ hashtag, count }: HashtagCount): Bar {
  return { label: `#${hashtag}`, count };
}

function alertsOf(windows: readonly KeptWindow[], slideMs: number): Alert[] {
  const all: Alert[] = [];
  const latestByLabel = new Map<string, Alert>();
  for (const window of windows) {
    const { endMs } = window;
    for (const { label, count } of window.alerts) {
      let alert = latestByLabel.get(label);
      if (!alert || endMs - alert.lastMs > slideMs) {
        alert = { label, peak: count, firstMs: endMs, lastMs: endMs, isActive: false };
        latestByLabel.set(label, alert);
        all.push(alert);
      }
      alert.peak = Math.max(alert.peak, count);
      alert.lastMs = endMs;
      alert.isActive = window === windows.at(-1);
    }
  }
  return all.sort((a, b) => b.lastMs - a.lastMs || b.peak - a.peak);
}

function tilesOf({ posts, startMs, endMs, totals, hashtags: [leader] }: KeptWindow): Tile[] {
  const { per, rate } = rateOf(posts, endMs - startMs);
  return [
    { label: 'Posts', value: formatCount(posts), detail: `in ${spellDuration(endMs - startMs)}` },
    {
      label: `Posts ${per}`,
      value: rate < 10 ? String(Number(rate.toPrecision(2))) : formatCount(Math.round(rate)),
      detail: 'over this window',
    },
    {
      label: 'Top hashtag',
      value: leader ? `#${leader.hashtag}` : 'None',
      detail: `${plural(leader?.count ?? 0, 'use')} in this window`,
    },
    {
      label: 'Alerts',
      value: formatCount(totals.alerts),
      detail: 'at or above the threshold',
      isWarning: totals.alerts > 0,
    },
  ];
}

function cutNote(total: number): string | undefined {
  return total > MAX_ROWS ? `The first ${MAX_ROWS} of ${formatCount(total)}.` : undefined;
}

/** The view of the window with this number, or of the nearest that is kept. Null until there is a window. */
export function liveView(history: History, number = history.last): LiveView | null {
  const { first, last } = history;
  const shown = Math.max(first, Math.min(last, number));
  const windows = history.upTo(shown);
  const latest = windows.at(-1);
  if (!latest) return null;
  const { startMs, endMs, slideMs, posts, totals } = latest;
  const alerting = new Set(latest.alerts.map(({ label }) => label));
  const hashtags = latest.hashtags.map((row) => ({
    ...hashtagBar(row),
    ...(alerting.has(hashtagBar(row).label) && { detail: 'alert', isWarning: true }),
  }));
  // One window from long ago would squeeze all the others against the edge.
  const recent = windows.filter((window) => endMs - window.endMs < MAX_WINDOWS * slideMs);
  const moments = recent.map((window) => ({ timeMs: window.endMs, bars: window.hashtags.map(hashtagBar) }));
  const labels = hashtags.map(({ label }) => label);
  const alerts = alertsOf(windows, slideMs);
  const hasMoreAlerts = alerts.length > MAX_ROWS || windows.some((window) => window.totals.alerts > MAX_ROWS);
  const cutRankings =
    totals.rankings > MAX_RANKINGS && `Only ${MAX_RANKINGS} of ${formatCount(totals.rankings)} rankings are shown.`;
  return {
    period: formatSpan(startMs, endMs),
    place: { shown, first, last },
    tiles: tilesOf(latest),
    hashtags,
    languages: latest.languages.map(({ name, count }) => ({ label: name, count, detail: formatShare(count / posts) })),
    rankings: latest.rankings,
    trend: trendOf(labels, moments, slideMs),
    alerts: alerts.slice(0, MAX_ROWS),
    notes: {
      rankings: [unrankedNote(latest), cutRankings].filter(Boolean).join(' ') || undefined,
      hashtags: cutNote(totals.hashtags),
      languages: cutNote(totals.languages),
      alerts: hasMoreAlerts ? `Only ${MAX_ROWS} alerts are listed here.` : undefined,
    },
  };
}
