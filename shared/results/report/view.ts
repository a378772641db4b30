import type { Row } from '../../jobs/job.ts';
import { JOBS } from '../../jobs/registry.ts';
import { SKIP_KINDS } from '../../records.ts';
import { languageName } from '../../text/language.ts';
import { formatBytes, formatCount, plural } from '../../text/quantities.ts';
import { type Summary, type SummaryHead, whatIsMissing } from '../summary.ts';
import type { JobShape } from './bars.ts';
import { formatShare, type Tile } from './figures.ts';
import { commonFolder } from './paths.ts';
import { type Quality, qualityOf } from './quality.ts';
import { type Section, sectionsOf } from './sections.ts';

const MAX_NAMED_IN_LEDE = 3;
const MAX_LISTED = 50;

/** All that the report shows. */
export interface ReportView {
  lede: string[];
  tiles: Tile[];
  notices: { title: string; lines: string[] }[];
  sections: Section[];
  quality: Quality;
  /** The request and the result files, for whoever repeats the run. */
  facts: [name: string, value: string][];
}

function firstOf(items: readonly string[], most: number): string[] {
  return items.length > most ? [...items.slice(0, most), `and ${formatCount(items.length - most)} more`] : [...items];
}

function ledeOf({ request: { input, languages, top } }: SummaryHead): string[] {
  const folder = commonFolder(input);
  const names = input.map((location) => location.slice(folder.length));
  return [
    firstOf(names, MAX_NAMED_IN_LEDE).join(', '),
    ...(languages ? [firstOf(languages.map(languageName), MAX_NAMED_IN_LEDE).join(', ')] : []),
    ...(top === 'all' ? [] : [`top ${formatCount(top)}`]),
  ];
}

function tilesOf({ stats, cloud, request }: SummaryHead): Tile[] {
  const { records, skipped } = stats;
  const bad = skipped.incomplete + skipped.malformed;
  const lines = SKIP_KINDS.reduce((total, kind) => total + skipped[kind], records);
  const reused = stats.reusedBytes > 0 ? `, ${formatBytes(stats.reusedBytes)} of it counted earlier` : '';
  return [
    { label: 'Records', value: formatCount(records), detail: request.languages ? 'read, in any language' : 'read' },
    { label: 'Files', value: formatCount(stats.files), detail: formatBytes(stats.bytes) + reused },
    {
      label: 'Bad lines',
      value: formatCount(bad),
      detail: bad > 0 ? `${formatShare(bad / lines)} of the input, skipped` : 'incomplete or malformed',
      isWarning: bad > 0,
    },
    {
      label: 'Time',
      value: `${stats.seconds.toFixed(stats.seconds < 10 ? 2 : 0)} s`,
      detail: cloud ? `on AWS, about $${cloud.estimatedDollars} at list prices` : 'to read and rank',
    },
  ];
}

function noticesOf(summary: SummaryHead): ReportView['notices'] {
  const { complete, warnings, stats } = summary;
  const unused = stats.unusedFiles > 0 ? [`${plural(stats.unusedFiles, 'file')} could not be used.`] : [];
  const cautions = [...unused, ...warnings];
  return [
    ...(complete
      ? []
      : [{ title: 'These results are incomplete', lines: firstOf(whatIsMissing(summary), MAX_LISTED) }]),
    ...(cautions.length > 0 ? [{ title: 'Warnings', lines: firstOf(cautions, MAX_LISTED) }] : []),
  ];
}

function factsOf({ request, outputs }: SummaryHead): ReportView['facts'] {
  return Object.entries({ ...request, 'result files': outputs })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => [name, firstOf([value].flat().map(String), MAX_LISTED).join(', ')]);
}

export function reportView(summary: Summary, jobs: readonly JobShape[] = JOBS): ReportView {
  const results: Record<string, Row[] | undefined> = { ...summary.results };
  return {
    lede: ledeOf(summary),
    tiles: tilesOf(summary),
    notices: noticesOf(summary),
    sections: jobs.flatMap((job) => {
      const rows = results[job.name];
      return rows ? sectionsOf(job, rows, summary.request) : [];
    }),
    quality: qualityOf(summary),
    facts: factsOf(summary),
  };
}
