import { joinGuesses } from '../../shared/input/stats.ts';
import { ALL_JOBS, DEFAULT_JOBS } from '../../shared/jobs/requested.ts';
import { hasClusters } from '../../shared/results/report/clusters.ts';
import type { Tile } from '../../shared/results/report/figures.ts';
import { isOverTime } from '../../shared/results/report/folding.ts';
import { splitBy } from '../../shared/results/report/groups.ts';
import type { ShownSummary } from '../../shared/results/report/leading-rows.ts';
import { articleTiles, languageAdvice, postTiles, selectionInWords } from '../../shared/results/report/opening.ts';
import { type Ranking, rankingsOf } from '../../shared/results/report/rankings.ts';
import { exportersInWords, skipsInWords } from '../../shared/results/report/wording.ts';
import { type SummaryHead, whatIsMissing } from '../../shared/results/summary.ts';
import { formatBytes, plural } from '../../shared/text/quantities.ts';
import { clusterLines } from './clusters.ts';
import { inFull } from './in-full.ts';
import { heading, lineWidth, paragraphsAsText, prose, wrapped } from './layout.ts';
import { overview } from './overview.ts';
import { shareLines, timelineLines } from './sparkline.ts';
import { shortened, warn } from './text.ts';

const OVERVIEW_ROWS = 5;

export interface SummaryStyle {
  /** Picks among the jobs that ran. */
  shows?(job: { name: string }): boolean;
  /** Whether the user chose how many rows to see. If not, an overview shows only the first few. */
  hasTop?: boolean;
  /** The result folder as the user wrote it. */
  output?: string;
  width?: number;
}

/** Which posts were counted, in a line or two. */
function opening(summary: SummaryHead, rankings: readonly Ranking[], width: number): string[] {
  const [dates, posts, retweets, repeats] = postTiles(summary);
  const selection = prose(selectionInWords(summary, rankings), width);
  const { stats } = summary;
  const when = ({ value, detail }: Tile, firstTime?: string) =>
    firstTime ? `, ${value} (${detail})` : ' without a time';
  const [articleDates] = articleTiles(summary);
  const ofArticles = articleDates
    ? heading(plural(stats.articles!.count, 'article') + when(articleDates, stats.articles!.firstTime), width)
    : [];
  if (!dates || !posts || !retweets || !repeats) return [...ofArticles, ...selection];
  const repeated = `${repeats.value} repeats${stats.leftOut?.unique ? ' left out' : ''}`;
  const shares = [`${retweets.value} retweets`, ...(stats.withoutId === stats.selected ? [] : [repeated])];
  const headline = `${plural(stats.selected ?? 0, 'post')}${when(dates, stats.firstTime)}: ${shares.join(', ')}`;
  return [...heading(headline, width), ...ofArticles, ...selection];
}

function totals({ stats, cloud, request, inputs }: SummaryHead, width: number, output = request.output): string[] {
  const exporters = exportersInWords(inputs.map(({ exporter }) => exporter));
  const skips = skipsInWords(stats.skipped);
  const read = `${plural(stats.records, 'record')} from ${plural(stats.files, 'file')} (${formatBytes(stats.bytes)}) in ${stats.seconds.toFixed(2)} s`;
  return [
    ...(exporters ? wrapped(`Read as: ${exporters}`, width) : []),
    ...wrapped(`${read}${skips && `; ${skips}`}`, width),
    ...(stats.reusedBytes > 0 ? [`Reused the counts of ${formatBytes(stats.reusedBytes)} from earlier runs`] : []),
    ...(cloud
      ? [
          `${cloud.lambdaSeconds} Lambda seconds, ${plural(cloud.s3Reads + cloud.s3Writes, 'S3 request')}, about $${cloud.estimatedDollars} at list prices`,
        ]
      : []),
    ...(output ? [shortened(`Results are in ${output}`)] : []),
  ];
}

/** The story of a run and its totals. Jobs that the user named get whole tables, as do the default ones on news. */
export function renderSummary(summary: ShownSummary, style: SummaryStyle = {}): string {
  const { shows = () => true, hasTop, output, width = lineWidth() } = style;
  const { request } = summary;
  const all = rankingsOf(summary).filter(shows);
  // Sparklines stand for what is over time, unless the user asked for its periods, or there is nothing to draw.
  const isListed = ({ name, rows, isNamed }: Ranking) =>
    rows.length === 0 ? isNamed : request.jobs?.includes(name) && request.by;
  const rankings = all.filter((ranking) => !isOverTime(ranking) || isListed(ranking));
  const { jobs = [DEFAULT_JOBS] } = request;
  const isBrief = ({ isOfPosts }: Ranking) => jobs.includes(ALL_JOBS) || (isOfPosts && jobs.includes(DEFAULT_JOBS));
  const brief = rankings.filter((ranking) => isBrief(ranking) && !ranking.isNamed);
  const maxRows = hasTop ? Infinity : OVERVIEW_ROWS;
  let more = '';
  if (brief.some(({ rows }) => rows.length > 0) && request.by) more = 'For every period and row, name a job in --jobs.';
  else if (
    brief.some((ranking) => splitBy(ranking.rows, ranking.groupColumns).some(({ rows }) => rows.length > maxRows))
  )
    more = 'For more rows, add --top 20, or name a job in --jobs.';
  const paragraphs = [
    opening(summary, all, width),
    ...timelineLines(summary, width),
    ...shareLines(all, request, width),
    ...overview(brief, request, maxRows, width),
    ...rankings
      .filter((ranking) => !brief.includes(ranking))
      .flatMap((ranking) =>
        hasClusters(ranking) ? clusterLines(ranking, summary, width) : inFull(ranking, request, width),
      ),
    [...prose([...languageAdvice(summary), ...(more ? [more] : [])], width), ...totals(summary, width, output)],
  ];
  return paragraphsAsText(paragraphs);
}

/** Tells standard error what the numbers leave out. Notices are ordinary, so one stands for all. */
export function printCaveats(summary: SummaryHead): void {
  const { warnings, skipExamples, inputs } = summary;
  for (const guess of joinGuesses(inputs.flatMap(({ guesses = [] }) => guesses)) ?? [])
    process.stderr.write(`${shortened(`columns taken: ${guess}`)}\n`);
  for (const warning of warnings) warn(warning);
  for (const source of whatIsMissing(summary)) warn(`the results are incomplete: ${source}`);
  const firstNotice = skipExamples.find(({ kind }) => kind === 'notice');
  for (const example of skipExamples) {
    if (example.kind === 'notice' && example !== firstNotice) continue;
    process.stderr.write(
      `${shortened(`skipped (${example.kind}): ${example.file} at byte ${example.offset}: ${example.reason}`)}\n`,
    );
  }
}
