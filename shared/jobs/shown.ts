import type { SelectionSummary } from '../selection/summary.ts';
import type { JobOptions } from './options.ts';

type Row = Readonly<Record<string, string | number | string[]>>;

/** Words that may depend on the options, and on the ranking's first row. */
export type Wording =
  string | ((options: JobOptions & { detectLanguage?: boolean }, leader: Row | undefined) => string | false);

/** What stands beside a row's `text`. */
export interface Attribution {
  /** Whose text it is. */
  source: string;
  count: number;
  /** The count, with what it counts. */
  amount: string;
}

/** Writes a row's numbers and ISO instants as the run asks: in the unit that it counted, and in its time zone. */
export interface Phrasing {
  amount(count: number): string;
  time(instant: string): string;
  days(first: string, last: string): string;
}

/**
 * How the report and the terminal show a job's rows. By default they are bars: a row's first column of words is its
 * label, the others follow it faintly, and `count` is its number.
 */
export interface Shown {
  /** Results are shown by ascending place: when (10), about what (20), others (30), from whom (40), raw material (50), news (60). */
  place?: number;
  /** What a row's number counts, unless `--count` changes that. Default: the name of its column. */
  unit?: Wording;
  label?(row: Row): string;
  /** The fainter words after the label. */
  detail?(row: Row, phrasing: Phrasing): string;
  /** Shows each row's `text` as a quotation, and not as a bar. */
  quote?(row: Row, phrasing: Phrasing): Attribution;
  /** Its quotations are there to be read, so the terminal prints them whole, and not in a table. */
  isReading?: boolean;
  /** It ranks another job's keys once more, so the report shows it only when the reader opens it. */
  isAside?: boolean;
  /**
   * `timeline` draws the `count` of every `period`, and opens the report. `rises` lists each label once, in the
   * `period` of its greatest `score`, with the number from `before`. `shares` draws a line for each `term`: its `count`
   * in every `period`, and that as a share of `posts`. `clusters` draws when each account shared.
   */
  chart?: 'timeline' | 'rises' | 'shares' | 'clusters';
  /** Groups that have a better order than that of their names. */
  groupOrder?: readonly string[];
  /** What the report says of how the job counts. */
  about?: Wording;
  /** What nobody should read the rows without, in the terminal either. */
  caveat?: Wording;
  /** A caveat that follows from what the input holds. It is a clause, since without rows it is given as the reason. */
  objection?(selection: SelectionSummary, options: JobOptions): string | false;
  /** The value of `--stats` that prints it, in place of the other jobs that have one. The first by place is the default. */
  choice?: string;
  /** Where the job `replaces` did not run, the report shows these rows once more, in descending order of `orderBy`. */
  standIn?: { replaces: string; name: string; title: string; orderBy: string; shown: Shown };
}

export const DEFAULT_PLACE = 30;

/** Some formats give an id and no handle. */
export function accountLabel({ handle, userId }: Row): string {
  return handle ? `@${handle}` : String(userId);
}

export function hashtagLabel({ hashtag }: Row): string {
  return `#${hashtag}`;
}

const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;
const LEFT_TO_RIGHT_MARK = '\u200e';

/** A right-to-left name would draw the other name to its left, and the arrow would point the wrong way. */
export function edgeLabel({ source, target }: Row): string {
  const mark = RIGHT_TO_LEFT.test(`${source}${target}`) ? LEFT_TO_RIGHT_MARK : '';
  return `${mark}${source}${mark} → ${target}`;
}

/** Quotes a row's author, with the number in `column`. */
export function byAuthor(column = 'count'): NonNullable<Shown['quote']> {
  return (row, { amount }) => ({
    source: accountLabel(row),
    count: Number(row[column]),
    amount: amount(Number(row[column])),
  });
}
