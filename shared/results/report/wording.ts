import { UNKNOWN_EXPORTERS } from '../../formats/format.ts';
import { joinExporters, type SkipCounts } from '../../input/stats.ts';
import type { Row } from '../../jobs/job.ts';
import type { Attribution, Wording } from '../../jobs/shown.ts';
import { SKIP_KINDS } from '../../records.ts';
import type { ValidRequest } from '../../request.ts';
import { ALL_LANGUAGES, languageName } from '../../text/language.ts';
import { formatCount, plural } from '../../text/quantities.ts';
import type { Bar } from './figures.ts';
import type { Ranking } from './rankings.ts';

const MAX_QUOTED_CHARACTERS = 1000;

/** A row that is read rather than compared. */
export interface Quote extends Attribution {
  text: string;
}

/** Missing for the group of all languages. */
export function languageTitle(code: string): string | undefined {
  return code === ALL_LANGUAGES ? undefined : languageName(code);
}

/** Empty if there are none, as with news. */
export function exportersInWords(exporters: readonly (string | undefined)[]): string {
  const names = joinExporters(exporters)?.split(', ') ?? [];
  return names.map((name) => (UNKNOWN_EXPORTERS.includes(name) ? `${name} of no known exporter` : name)).join(', ');
}

/** Empty if nothing was skipped. */
export function skipsInWords(skipped: SkipCounts): string {
  const skips = SKIP_KINDS.filter((kind) => skipped[kind] > 0).map((kind) =>
    kind === 'notice' ? plural(skipped[kind], kind) : `${formatCount(skipped[kind])} ${kind}`,
  );
  return skips.length > 0 ? `skipped ${skips.join(', ')}` : '';
}

export function groupTitle({ groupColumn }: Ranking, group: string): string | undefined {
  return groupColumn === 'language' && group ? languageTitle(group) : group || undefined;
}

/** How one ranking's rows are shown: as quotes if it has `quoteOf`, and otherwise as bars. */
export interface Presentation {
  unit: string;
  about?: string;
  caveat?: string;
  barOf(row: Row): Bar;
  quoteOf?(row: Row): Quote;
}

function quoted(text: string): string {
  if (text.length <= MAX_QUOTED_CHARACTERS) return text;
  return `${text.slice(0, MAX_QUOTED_CHARACTERS).replace(/[\ud800-\udbff]$/, '')}…`;
}

export function presentationOf(ranking: Ranking, request: ValidRequest): Presentation {
  const { shown, columns, groupColumn, periodUnit, countsAccounts, rows } = ranking;
  const { unit, label, quote, about, caveat } = shown;
  const worded = (words?: Wording) => (typeof words === 'function' ? words(request, rows[0]) : words) || undefined;
  const isNumber = (column: string) => typeof rows[0]?.[column] === 'number';
  const value = columns.includes('count') ? 'count' : (columns.find(isNumber) ?? 'count');
  const others = columns.filter((column) => ![groupColumn, value, periodUnit && 'period'].includes(column));
  const [first = others[0] ?? groupColumn ?? value, ...rest] = others.filter(
    (column) => !column.endsWith('Id') && !isNumber(column),
  );
  return {
    unit: countsAccounts ? 'accounts' : (worded(unit) ?? value),
    about: worded(about),
    caveat: worded(caveat),
    barOf(row) {
      const detail = label ? '' : rest.flatMap((column) => row[column] ?? []).join(', ');
      return { label: label?.(row) ?? String(row[first]), count: Number(row[value]), ...(detail && { detail }) };
    },
    quoteOf: quote && ((row) => ({ ...quote(row), text: quoted(String(row.text)) })),
  };
}
