import { UNKNOWN_EXPORTERS } from '../../formats/format.ts';
import { joinExporters, type SkipCounts } from '../../input/stats.ts';
import type { Row } from '../../jobs/job.ts';
import type { Attribution, Phrasing, Wording } from '../../jobs/shown.ts';
import { SKIP_KINDS } from '../../records.ts';
import type { ValidRequest } from '../../request.ts';
import { abridged } from '../../text/phrases.ts';
import { formatCount, plural } from '../../text/quantities.ts';
import { Calendar } from './calendar.ts';
import { type Bar, formatDecimal } from './figures.ts';
import type { Ranking } from './rankings.ts';

const MAX_QUOTED_CHARACTERS = 5000;
const MAX_LABEL_CHARACTERS = 300;
/** Any other unit is the name of a user's field, which is left as it is. */
const OWN_UNITS = /^(?:like|share|replie|view|follower|retweet|post|article|record|account|use|mention|link)s$/;

/** A row that is read rather than compared. */
export interface Quote extends Attribution {
  text: string;
  /** As in a bar. */
  figure?: string;
  /** The stretches `[start, end)` of the text that were looked for, in order. */
  marks?: [start: number, end: number][];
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

export function amountOf(count: number, unit: string): string {
  const isOne = count === 1 && OWN_UNITS.test(unit);
  return `${formatCount(count)} ${isOne ? unit.replace(/ies$/, 'y').replace(/s$/, '') : unit}`;
}

/** How one ranking's rows are shown: as quotes if it has `quoteOf`, and otherwise as bars. */
export interface Presentation {
  unit: string;
  about?: string;
  /** What nobody should read the rows without. */
  caveats: string[];
  barOf(row: Row): Bar;
  quoteOf?(row: Row): Quote;
}

/** The number of a row that is ranked by its score. */
export function scored({ score }: Row): { count: number; figure: string } {
  return { count: Number(score), figure: formatDecimal(Number(score), 1) };
}

function comparisonInWords(column: string): string {
  return `Each list holds what is typical of its ${column}, if anything is. The score (log-likelihood, G²) measures the evidence that a row has a greater share in this ${column} than in all the others together.`;
}

export function presentationOf(ranking: Ranking, request: ValidRequest): Presentation {
  const { shown, columns, groupColumn, groupColumns, comparedColumn, countedUnit, objection, rows } = ranking;
  const { label, detail, quote } = shown;
  const worded = (words?: Wording) => (typeof words === 'function' ? words(request, rows[0]) : words) || undefined;
  const isNumber = (column: string) => typeof rows[0]?.[column] === 'number';
  const value = columns.includes('count') ? 'count' : (columns.find(isNumber) ?? 'count');
  const others = columns.filter((column) => ![...groupColumns, value].includes(column));
  const [first = others[0] ?? groupColumn ?? value, ...rest] = others.filter(
    (column) => !column.endsWith('Id') && !isNumber(column),
  );
  const unit = countedUnit ?? worded(shown.unit) ?? value;
  const calendar = new Calendar(request.timezone);
  const phrasing: Phrasing = {
    amount: (count) => amountOf(count, unit),
    time: (instant) => calendar.name(instant ? Date.parse(instant) : undefined, 'minute'),
    days: (first, last) => calendar.range(Date.parse(first), Date.parse(last)).days,
  };
  const detailOf = (row: Row) =>
    detail?.(row, phrasing) ?? (label ? '' : rest.flatMap((column) => row[column] ?? []).join(', '));
  const againstRest = (row: Row) =>
    `${formatCount(Number(row[value]))} here, ${formatCount(Number(row.rest))} elsewhere`;
  return {
    unit: comparedColumn ? 'score' : unit,
    about: worded(shown.about),
    caveats: [
      objection && `Note that ${objection}.`,
      worded(shown.caveat),
      comparedColumn && comparisonInWords(comparedColumn),
    ].filter((sentence) => sentence !== undefined),
    barOf(row) {
      const words = comparedColumn ? againstRest(row) : detailOf(row);
      return {
        label: abridged(label?.(row) ?? String(row[first]), MAX_LABEL_CHARACTERS),
        ...(comparedColumn ? scored(row) : { count: Number(row[value]) }),
        ...(words && { detail: words }),
        ...(ranking.linksOf && { links: ranking.linksOf(ranking.name, row) }),
      };
    },
    quoteOf:
      quote &&
      ((row) => ({
        ...quote(row, phrasing),
        ...(comparedColumn && { ...scored(row), amount: `${againstRest(row)}, score ${scored(row).figure}` }),
        text: abridged(String(row.text), MAX_QUOTED_CHARACTERS),
      })),
  };
}
