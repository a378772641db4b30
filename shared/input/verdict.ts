import { InputError } from '../errors.ts';
import { DEFAULT_MAX_MALFORMED_SHARE, type ReadingOptions } from '../formats/options.ts';
import { UNKNOWN_JSON } from '../formats/posts/dialect.ts';
import { SKIP_KINDS } from '../records.ts';
import { formatCount, plural } from '../text/quantities.ts';
import { type Findings, linesOf, type ReadStats } from './stats.ts';

const PASSED_OVER = '; passed over';

/** Orders warnings so that, where there are too many, those of harmless files are the ones left out. */
export function byUrgency(a: string, b: string): number {
  return Number(a.endsWith(PASSED_OVER)) - Number(b.endsWith(PASSED_OVER)) || (a < b ? -1 : 1);
}

export function noteUnused(stats: ReadStats, reason: string, outcome = PASSED_OVER): void {
  stats.unused.count++;
  if (stats.unused.first === undefined || reason < stats.unused.first) stats.unused.first = reason;
  stats.warnings.push(reason + outcome);
}

/** Counts cannot be taken back, so the warning says how much of the file is in them. */
export function noteUnreadable(stats: ReadStats, reason: string, records: number): void {
  stats.unreadable++;
  if (records === 0) noteUnused(stats, reason, '; skipped as unreadable');
  else stats.warnings.push(`${reason}; counted in part: ${plural(records, 'record')}`);
}

/** Takes the skips of a file that turned out to be no input off the books. */
function forget(stats: ReadStats, { file, skipped }: Findings): void {
  for (const kind of SKIP_KINDS) stats.skipped[kind] -= skipped[kind];
  stats.examples = stats.examples.filter((example) => example.file !== file);
}

function noteKind(stats: ReadStats, { kind }: Findings): void {
  if (kind && !stats.kinds.includes(kind)) stats.kinds = [...stats.kinds, kind].sort();
}

/** For a file that was given up. */
export function keepWhatWasRead(stats: ReadStats, findings: Findings): void {
  if (findings.records > 0) noteKind(stats, findings);
  else forget(stats, findings);
}

/** Judges a file once all of it has been read, so that the split size cannot change the verdict. */
export function judge(stats: ReadStats, findings: Findings, options: ReadingOptions): void {
  const { maxMalformedShare = DEFAULT_MAX_MALFORMED_SHARE, skipUnreadable } = options;
  const { file, records, skipped, unknown, whyUnknown } = findings;
  const lines = linesOf(findings);
  if (skipped.malformed > lines * maxMalformedShare) {
    const share = `${formatCount(skipped.malformed)} of ${formatCount(lines)} lines are malformed`;
    const reason = `${file}: ${share}, more than --max-malformed-share ${maxMalformedShare} allows`;
    if (!skipUnreadable) throw new InputError(reason);
    noteUnreadable(stats, reason, records);
    keepWhatWasRead(stats, findings);
  } else if (unknown > 0 && unknown + skipped.malformed === lines) {
    noteUnused(stats, `${file}: holds ${UNKNOWN_JSON}${whyUnknown ? `, which ${whyUnknown}` : ''}`);
    forget(stats, findings);
  } else if (records === 0 && skipped.incomplete > 0) {
    noteUnused(stats, `${file}: every post lacks an id, an author or a text`, '');
  } else noteKind(stats, findings);
}
