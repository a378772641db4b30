import { ALL_JOBS, DEFAULT_JOBS } from '../../shared/jobs/requested.ts';
import type { ValidRequest } from '../../shared/request.ts';
import { postTiles, selectionInWords } from '../../shared/results/report/opening.ts';
import { groupsOf, isTimeline, type Ranking, rankingsOf } from '../../shared/results/report/rankings.ts';
import { exportersInWords, groupTitle, presentationOf, skipsInWords } from '../../shared/results/report/wording.ts';
import { type Summary, type SummaryHead, whatIsMissing } from '../../shared/results/summary.ts';
import { formatBytes, plural } from '../../shared/text/quantities.ts';
import { INDENT, lineWidth, paragraphsAsText, wrapped } from './layout.ts';
import { overview } from './overview.ts';
import { tableLines } from './ranking-table.ts';
import { sparkline } from './sparkline.ts';
import { printable, shortened, styled, warn } from './text.ts';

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
function opening(summary: SummaryHead, width: number): string[] {
  const [dates, posts, retweets, repeats] = postTiles(summary);
  const selection = selectionInWords(summary).flatMap((sentence) => wrapped(printable(sentence), width));
  if (!dates || !posts || !retweets || !repeats) return selection;
  const { stats } = summary;
  const when = stats.firstTime ? `, ${dates.value} (${dates.detail})` : ' without a time';
  const repeated = `${repeats.value} repeats${stats.leftOut?.unique ? ' left out' : ''}`;
  const shares = [`${retweets.value} retweets`, ...(stats.withoutId === stats.selected ? [] : [repeated])];
  const headline = `${plural(stats.selected ?? 0, 'post')}${when}: ${shares.join(', ')}`;
  return [...wrapped(headline, width).map((line) => styled('bold', line)), ...selection];
}

/** A table with every column for each of a ranking's groups. */
function tables(ranking: Ranking, request: ValidRequest, width: number): string[][] {
  const { title, groupColumn, periodUnit, whyEmpty, rows } = ranking;
  if (rows.length === 0) {
    const none = wrapped(printable(whyEmpty ? `(none: ${whyEmpty})` : '(none)'), width - INDENT.length);
    return [[styled('bold', printable(title)), ...none.map((line) => INDENT + line)]];
  }
  const columns = ranking.columns.filter((column) => column !== groupColumn && !(periodUnit && column === 'period'));
  const { caveat } = presentationOf(ranking, request);
  const heading = ranking.countsAccounts && columns.includes('count') ? `${title} by accounts` : title;
  const ofGroups = groupsOf(ranking).map((group) => {
    const names = [groupTitle(ranking, group.name), group.period].filter(Boolean).join(', ');
    return tableLines(names ? `${heading}: ${names}` : heading, columns, group.rows, width);
  });
  return [...ofGroups, caveat ? wrapped(caveat, width) : []];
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
export function renderSummary(summary: Summary, style: SummaryStyle = {}): string {
  const { shows = () => true, hasTop, output, width = lineWidth() } = style;
  const { request } = summary;
  const isNamed = ({ name }: Ranking) => request.jobs?.includes(name) ?? false;
  // The sparkline stands for the timeline, unless the user asked for its periods.
  const rankings = rankingsOf(summary).filter(
    (ranking) => shows(ranking) && (!isTimeline(ranking) || (isNamed(ranking) && request.by)),
  );
  const { jobs = [DEFAULT_JOBS] } = request;
  const isBrief = ({ isOfPosts }: Ranking) => jobs.includes(ALL_JOBS) || (isOfPosts && jobs.includes(DEFAULT_JOBS));
  const brief = rankings.filter((ranking) => isBrief(ranking) && !isNamed(ranking));
  const maxRows = hasTop ? Infinity : OVERVIEW_ROWS;
  let more = '';
  if (brief.some(({ rows }) => rows.length > 0) && request.by) more = 'For every period and row, name a job in --jobs.';
  else if (brief.some((ranking) => groupsOf(ranking).some(({ rows }) => rows.length > maxRows)))
    more = 'For more rows, add --top 20, or name a job in --jobs.';
  const paragraphs = [
    opening(summary, width),
    sparkline(summary, width),
    ...overview(brief, request, maxRows, width),
    ...rankings.filter((ranking) => !brief.includes(ranking)).flatMap((ranking) => tables(ranking, request, width)),
    [...(more ? wrapped(more, width) : []), ...totals(summary, width, output)],
  ];
  return paragraphsAsText(paragraphs);
}

/** Tells standard error what the numbers leave out. Notices are ordinary, so one stands for all. */
export function printCaveats(summary: SummaryHead): void {
  const { warnings, skipExamples } = summary;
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
