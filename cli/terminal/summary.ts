import type { Job, Row } from '../../shared/jobs/job.ts';
import { ALL_LANGUAGES } from '../../shared/jobs/job.ts';
import { JOBS } from '../../shared/jobs/registry.ts';
import { SKIP_KINDS } from '../../shared/records.ts';
import { type Summary, type SummaryHead, whatIsMissing } from '../../shared/results/summary.ts';
import { languageName } from '../../shared/text/language.ts';
import { formatBytes, formatCount, plural } from '../../shared/text/quantities.ts';
import { renderTable } from './ranking-table.ts';
import { shortened, warn } from './text.ts';

function jobTables(job: Job, rows: readonly Row[]): string[] {
  const { title, groupColumn } = job;
  const columns = job.columns.filter((column) => column !== groupColumn);
  if (!groupColumn || rows.length === 0) return [renderTable(title, columns, rows)];
  const groups = new Map<string, Row[]>();
  for (const row of rows) {
    const group = String(row[groupColumn]);
    if (!groups.get(group)?.push(row)) groups.set(group, [row]);
  }
  return [...groups].map(([group, groupRows]) => {
    if (groupColumn !== 'language') return renderTable(`${title}: ${group}`, columns, groupRows);
    return renderTable(group === ALL_LANGUAGES ? title : `${title}: ${languageName(group)}`, columns, groupRows);
  });
}

function totals({ stats, cloud, request }: SummaryHead, output = request.output): string[] {
  const skips = SKIP_KINDS.filter((kind) => stats.skipped[kind] > 0).map((kind) =>
    kind === 'notice' ? plural(stats.skipped[kind], kind) : `${formatCount(stats.skipped[kind])} ${kind}`,
  );
  const read = `${plural(stats.records, 'record')} from ${plural(stats.files, 'file')} (${formatBytes(stats.bytes)}) in ${stats.seconds.toFixed(2)} s`;
  return [
    `${read}${skips.length > 0 ? `; skipped ${skips.join(', ')}` : ''}`,
    ...(stats.reusedBytes > 0 ? [`Reused the counts of ${formatBytes(stats.reusedBytes)} from earlier runs`] : []),
    ...(cloud
      ? [
          `${cloud.lambdaSeconds} Lambda seconds, ${plural(cloud.s3Reads + cloud.s3Writes, 'S3 request')}, about $${cloud.estimatedDollars} at list prices`,
        ]
      : []),
    ...(output ? [shortened(`Results are in ${output}`)] : []),
  ];
}

/** A table for each ranking, and the run's totals. `shows` picks among the jobs that ran. */
export function renderSummary(summary: Summary, shows: (job: Job) => boolean, output?: string): string {
  const results: Record<string, Row[] | undefined> = { ...summary.results };
  const tables = JOBS.filter(shows).flatMap((job) => {
    const [rows, whyEmpty] = [results[job.name], summary.whyEmpty?.[job.name]];
    if (!rows) return [];
    return jobTables(job, rows).map((table) =>
      whyEmpty ? table.replace('(none)', () => `(none: ${whyEmpty})`) : table,
    );
  });
  return `${[...tables, totals(summary, output).join('\n')].join('\n')}\n`;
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
