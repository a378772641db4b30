import { keptColumns } from '../../jobs/fields/named.ts';
import type { JobOptions } from '../../jobs/options.ts';
import type { Post } from '../../records.ts';
import { type Origin, valuesReader } from '../../selection/fields.ts';

/** What a column of each type holds. A value that the input does not have is undefined. */
interface Values {
  text: string | undefined;
  instant: number | undefined;
  integer: number | undefined;
  boolean: boolean;
  texts: readonly string[];
}

export type ColumnType = keyof Values;
export type ExportRow = Values[ColumnType][];

export interface ExportColumn {
  name: string;
  type: ColumnType;
  read(post: Post, origin: Origin): ExportRow[number];
}

function column<Type extends ColumnType>(
  name: string,
  type: Type,
  read: (post: Post, origin: Origin) => Values[Type],
): ExportColumn {
  return { name, type, read };
}

/** A string that is missing when it is empty. */
function optional(name: string, read: (post: Post, origin: Origin) => string | undefined) {
  return column(name, 'text', (post, origin) => read(post, origin) || undefined);
}

/** The latest time that a `Date` holds. */
const MAX_TIME_MS = 8.64e15;

const USUAL_COLUMNS = [
  optional('tweetId', ({ id }) => id),
  column('time', 'instant', ({ timeMs = Number.NaN }) =>
    Math.abs(timeMs) <= MAX_TIME_MS ? Math.floor(timeMs) : undefined,
  ),
  optional('language', ({ language }) => language),
  optional('userId', ({ userId }) => userId),
  optional('handle', ({ handle }) => handle),
  optional('userName', ({ userName }) => userName),
  column('followersCount', 'integer', ({ followersCount: count }) => (Number.isSafeInteger(count) ? count : undefined)),
  column('text', 'text', ({ text }) => text),
  column('hashtags', 'texts', ({ hashtags }) => hashtags),
  column('mentions', 'texts', ({ mentions }) => mentions),
  column('links', 'texts', ({ links }) => links),
  column('isRetweet', 'boolean', ({ isRetweet }) => isRetweet),
  // Where a format names an original only by its text, there is no id to give.
  optional('retweetedTweetId', ({ retweeted }) => (retweeted?.id === retweeted?.text ? undefined : retweeted?.id)),
  optional('retweetedUserId', ({ retweeted }) => retweeted?.userId),
  optional('retweetedHandle', ({ retweeted }) => retweeted?.handle),
  optional('retweetedText', ({ retweeted }) => retweeted?.text),
];

export function exportColumns(options: JobOptions): ExportColumn[] {
  const usualNames = USUAL_COLUMNS.map(({ name }) => name);
  const kept = keptColumns(options.keepFields, usualNames).map(([column, name]) => {
    const read = valuesReader(name, options);
    return optional(column, (post, origin) => read(post, origin).join(', '));
  });
  return [...USUAL_COLUMNS, ...kept];
}
