import type { ValidRequest } from '../../shared/request.ts';
import { Calendar } from '../../shared/results/report/calendar.ts';
import type { ShownSummary } from '../../shared/results/report/leading-rows.ts';
import type { Section } from '../../shared/results/report/sections.ts';
import type { Timelines } from '../../shared/results/report/timeline.ts';
import { type ReportView, reportView } from '../../shared/results/report/view.ts';
import { termsOf } from '../../shared/selection/sought-terms.ts';
import { DAY_MS, TimeZone } from '../../shared/text/time-zone.ts';
import { concordance } from '../terminal/concordance.ts';
import type { Address } from './address.ts';
import type { Choices } from './choices.ts';

const MORE_POSTS = 20;

/** The report of one view, and where the reader can go from it. */
export interface ExploredView {
  /** Its sections are without the sample. */
  report: ReportView;
  posts: Section[];
  /** The address of a larger sample, if there are more posts. */
  morePosts?: string;
  /** For each column of the timeline, the dates that select it. */
  periods: { from: string; to: string }[];
  downloads: { label: string; file: string }[];
}

function periodsOf({ edgesMs }: Timelines, { from, to, timezone }: ValidRequest): ExploredView['periods'] {
  const zone = new TimeZone(timezone);
  const days = new Calendar(timezone).periods('day');
  const areDays = edgesMs.every((edge) => days.startOf(edge) === edge);
  const wallTime = (timeMs: number) => new Date(timeMs + zone.offsetAt(timeMs)).toISOString();
  // The offset tells apart the two hours that have one name when the clocks go back.
  const instant = (timeMs: number) => {
    const minutes = zone.offsetAt(timeMs) / 60_000;
    if (!Number.isInteger(minutes)) return new Date(timeMs).toISOString();
    const offset = new Date(Math.abs(minutes) * 60_000).toISOString().slice(11, 16);
    return wallTime(timeMs).slice(0, 16) + (minutes === 0 ? 'Z' : `${minutes < 0 ? '-' : '+'}${offset}`);
  };
  const day = (timeMs: number) => wallTime(timeMs).slice(0, 10);
  const periods = edgesMs.slice(1).map((end, column) => {
    const start = edgesMs[column]!;
    return areDays ? { from: day(start), to: day(end - DAY_MS / 2) } : { from: instant(start), to: instant(end) };
  });
  // The outer columns may reach past the dates that are already chosen, and hold no post from there.
  if (from) periods[0]!.from = from;
  if (to) periods.at(-1)!.to = to;
  return periods;
}

function markMatches(sections: readonly Section[], requests: readonly ValidRequest[]): void {
  const terms = requests.flatMap((request) => [...termsOf(request), ...(request.track ?? [])]);
  if (terms.length === 0) return;
  const usesIn = concordance(terms, Infinity);
  for (const panel of sections.flatMap(({ panels }) => panels))
    for (const quote of 'quotes' in panel ? panel.quotes : [])
      quote.marks = usesIn(quote.text).map(({ before, term }) => [before.length, before.length + term.length]);
}

function downloadsOf({ results, stats }: ShownSummary): ExploredView['downloads'] {
  const exports = stats.selected ? ['csv', 'parquet'] : [];
  return [
    { label: 'Report', file: 'report.html' },
    ...exports.map((format) => ({ label: `All these posts (.${format})`, file: `export.${format}` })),
    ...Object.keys(results).map((job) => ({ label: `${job}.csv`, file: `${job}.csv` })),
  ];
}

/** `request` is the one that ran. The summary's own may have other names for accounts. */
export function exploredView(
  summary: ShownSummary,
  request: ValidRequest,
  address: Address,
  choices: Choices,
): ExploredView {
  const report = reportView({ ...summary, linksOf: (job, row) => choices.linksOf(address, job, row) });
  const isSample = ({ id }: Section) => /^sample(-\d+)?$/.test(id);
  const posts = report.sections.filter(isSample);
  // An account may have been named by its real name or by the pseudonym that the texts have.
  markMatches(report.sections, [request, summary.request]);
  const { sample = 0 } = request;
  const isFull = posts.some(({ panels }) => panels.some((panel) => 'quotes' in panel && panel.quotes.length >= sample));
  const hasMore = isFull && (summary.stats.selected ?? 0) + (summary.stats.articles?.count ?? 0) > sample;
  return {
    report: { ...report, sections: report.sections.filter((section) => !isSample(section)) },
    posts,
    morePosts: hasMore ? address.without('sample').with(['sample', String(sample + MORE_POSTS)]).query : undefined,
    periods: report.timelines ? periodsOf(report.timelines, request) : [],
    downloads: downloadsOf(summary),
  };
}
