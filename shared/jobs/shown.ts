import { plural } from '../text/quantities.ts';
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

/**
 * How the report and the terminal show a job's rows. By default they are bars: a row's first column of words is its
 * label, the others follow it faintly, and `count` is its number.
 */
export interface Shown {
  /** Results are shown by ascending place: when (10), about what (20), others (30), from whom (40), raw material (50), news (60). */
  place?: number;
  /** What a row's number counts. Default: the name of its column. */
  unit?: Wording;
  label?(row: Row): string;
  /** Shows each row's `text` as a quotation, and not as a bar. */
  quote?(row: Row): Attribution;
  /**
   * `timeline` draws the `count` of every `period`, and opens the report. `rises` lists each label once, in the
   * `period` of its greatest `score`, with the number from `before`. `clusters` draws when each account shared.
   */
  chart?: 'timeline' | 'rises' | 'clusters';
  /** Groups that have a better order than that of their names. */
  groupOrder?: readonly string[];
  /** What the report says of how the job counts. */
  about?: Wording;
  /** What nobody should read the rows without, in the terminal either. */
  caveat?: Wording;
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

export function edgeLabel({ source, target }: Row): string {
  return `${source} → ${target}`;
}

/** Quotes a row's author, with the number in `column` as so many of `thing`. */
export function byAuthor(thing: string, column = 'count'): (row: Row) => Attribution {
  return (row) => ({
    source: accountLabel(row),
    count: Number(row[column]),
    amount: plural(Number(row[column]), thing),
  });
}
