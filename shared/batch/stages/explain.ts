import type { ReadStats } from '../../input/stats.ts';
import type { AskedJob } from '../../jobs/asked.ts';

import { selectJobs } from '../../jobs/requested.ts';
import { KIND_NAMES, type RecordKind } from '../../records.ts';
import type { SelectionStats } from '../../selection/stats.ts';
import { UNDETERMINED } from '../../text/language.ts';
import { plural } from '../../text/quantities.ts';
import { unusedOptionWarnings } from '../options-used.ts';
import type { Plan } from '../types.ts';
import { selectionWarnings, whyNoneKept } from './explain-selection.ts';

const MAX_NAMED_LANGUAGES = 5;

/** What a summary says about rankings without rows, and about options without an effect. */
export interface Explanations {
  warnings: string[];
  whyEmpty: Record<string, string>;
}

function whyNoRecords({ skippedFiles }: Plan, { records }: ReadStats): string | undefined {
  if (records > 0) return undefined;
  if (skippedFiles === 0) return 'the input holds no records';
  return `--from and --to select nothing: the names of ${plural(skippedFiles, 'file')} show other days`;
}

/** Names the languages of `--lang` that no post is in, and those that the posts are in. */
function absentLanguages({ request }: Plan, { languages }: ReadStats): string | undefined {
  const found = Object.keys(languages).sort((a, b) => languages[b]! - languages[a]! || (a < b ? -1 : 1));
  const absent = request.languages?.filter((language) => !found.includes(language)) ?? [];
  if (absent.length === 0 || found.length === 0) return undefined;
  const commonest = `the commonest languages of the posts are ${found.slice(0, MAX_NAMED_LANGUAGES).join(', ')}`;
  const unlabelled = request.detectLanguage ? 0 : (languages[UNDETERMINED] ?? 0);
  let cause = commonest;
  if (unlabelled > 0) {
    cause =
      found.length === 1
        ? 'no post says which language it is in; --detect-language finds it from the text, or --language-column names a column that holds it'
        : `${commonest}; --detect-language gives one to the ${plural(unlabelled, 'post')} without`;
  }
  return `--lang ${absent.join(',')} selects nothing: ${cause}`;
}

function optionWarnings(plan: Plan, stats: ReadStats): string[] {
  const { request } = plan;
  // With nothing read, no option had its chance.
  if (stats.records === 0) return [];
  const planned = selectJobs(request)
    .filter(
      ({ job, kinds }) => kinds.some((kind) => stats.kinds.includes(kind)) || (job.skipsFile && plan.skippedFiles > 0),
    )
    .flatMap(({ job }) => [...job.takes, ...(plan.optionsUsed[job.name] ?? [])]);
  const unused = unusedOptionWarnings(request, ['languages', ...planned, ...stats.optionsUsed]);
  return request.languages && stats.kinds.some((kind) => kind !== 'post')
    ? ['--lang selects among posts only; news and plain text were counted in every language', ...unused]
    : unused;
}

function whyUncompared({ name, groupColumns, comparedColumn }: AskedJob, { languages }: Plan['request']): string {
  const apart = groupColumns.filter((column) => column !== comparedColumn && (column !== 'language' || languages));
  const within = apart.length > 0 ? ` for each ${apart.join(' and ')}` : '';
  return `--compare has nothing to compare with: all that ${name} counted is in one ${comparedColumn}${within}`;
}

function whyNoRows(job: AskedJob, request: Plan['request'], selection: SelectionStats): string {
  if (job.needsAuthors && selection.posts > 0 && selection.withoutAuthor === selection.posts)
    return 'it cannot tell, since no post has an author; if the input has that, give --user-column';
  return job.whyEmpty?.(request, selection) ?? 'nothing in the input counts towards it';
}

/** `emptyJobs` are those that were published without a row. */
export function explain(
  plan: Plan,
  stats: ReadStats,
  selection: SelectionStats,
  emptyJobs: readonly AskedJob[],
): Explanations {
  const { request } = plan;
  const [noRecords, noLanguage] = [whyNoRecords(plan, stats), absentLanguages(plan, stats)];
  const keepsNoPost = request.languages?.every((language) => !Object.hasOwn(stats.languages, language));
  const noneKept: Partial<Record<RecordKind, string>> = {
    post: keepsNoPost ? noLanguage : stats.kinds.includes('post') ? whyNoneKept(selection, 'post') : undefined,
  };
  for (const kind of stats.kinds) if (kind !== 'post') noneKept[kind] = whyNoneKept(selection, kind);
  // Where files gave no records, their own warnings say more.
  const causes = [stats.warnings.length === 0 ? noRecords : undefined, noLanguage, ...Object.values(noneKept)];
  const warnings = [...new Set(causes)].filter((warning) => warning !== undefined);
  const whyEmpty: Record<string, string> = {};
  for (const job of emptyJobs) {
    const read = job.reads.filter((kind) => stats.kinds.includes(kind));
    const sharedReason = noRecords ?? read.map((kind) => noneKept[kind]).find(Boolean);
    const isUncompared = selection.uncompared?.includes(job.name);
    const ownReason = isUncompared
      ? whyUncompared(job, request)
      : read.length === 0
        ? `the input holds no ${job.reads.map((kind) => KIND_NAMES[kind]).join(' or ')}`
        : whyNoRows(job, request, selection);
    whyEmpty[job.name] = sharedReason ?? ownReason;
    // It is ordinary for some of the default jobs to find nothing, as long as another finds something.
    const isWanted = request.jobs?.includes(job.name) || (!job.companionOf && !read.includes('post'));
    if (isUncompared) warnings.push(ownReason);
    else if (!sharedReason && isWanted) warnings.push(`${job.name} has no rows: ${ownReason}`);
  }
  return {
    warnings: [...warnings, ...selectionWarnings(request, selection), ...optionWarnings(plan, stats)],
    whyEmpty,
  };
}
