import { wordsOfText } from '../engine/words/one-text.ts';
import type { InputRecord, Post } from '../records.ts';
import { domainOf } from '../text/links.ts';
import { TimeZone } from '../text/time-zone.ts';
import { timeOf } from './dates.ts';

// What a user calls a field: one of the common names, or else a column or a path of the source.

/** What is known of a record beside its own content. */
export interface Origin {
  /** The last part of the input argument by which it came. */
  input: string;
  /** What the jobs made ready, by their names. That of `words` is the user's stop words. */
  prepared?: Readonly<Record<string, unknown>>;
}

export interface FieldOptions {
  timezone?: string;
  includeRetweets?: boolean;
}

export type ValuesReader = (record: InputRecord, origin: Origin) => readonly string[];

const NO_VALUES: readonly string[] = [];

function oneOrNone(value: string | undefined): readonly string[] {
  return value ? [value] : NO_VALUES;
}

function ofPosts(read: (post: Post, origin: Origin) => readonly string[], name: string): ValuesReader {
  return (record, origin) => (record.kind === 'post' ? read(record, origin) : (record.values?.(name) ?? NO_VALUES));
}

function ofLocalTime({ timezone }: FieldOptions, read: (wallTime: Date) => string): ValuesReader {
  const zone = new TimeZone(timezone);
  return (record) => {
    const timeMs = timeOf(record);
    return timeMs === undefined ? NO_VALUES : [read(new Date(timeMs + zone.offsetAt(timeMs)))];
  };
}

/** The common fields that follow from what every record has. The formats give all others. */
const DERIVED = new Map<string, (options: FieldOptions) => ValuesReader>([
  ['user', () => ofPosts(({ handle, userId }) => oneOrNone(handle.toLowerCase() || userId), 'user')],
  ['language', () => ofPosts(({ language }) => [language], 'language')],
  ['hashtag', () => ofPosts(({ hashtags }) => hashtags, 'hashtag')],
  ['mention', () => ofPosts(({ mentions }) => mentions, 'mention')],
  ['link', () => ofPosts(({ links }) => links, 'link')],
  ['domain', () => ofPosts(({ links }) => links.map(domainOf), 'domain')],
  [
    'word',
    ({ includeRetweets }) =>
      ofPosts(
        (post, { prepared }) =>
          post.isRetweet && !includeRetweets
            ? NO_VALUES
            : wordsOfText(post.text, post.language, prepared?.words as string[] | undefined),
        'word',
      ),
  ],
  ['hour', (options) => ofLocalTime(options, (time) => String(time.getUTCHours()).padStart(2, '0'))],
  ['weekday', (options) => ofLocalTime(options, (time) => String(time.getUTCDay() || 7))],
  [
    'input',
    () =>
      (_record, { input }) =>
        oneOrNone(input),
  ],
]);

export const DERIVED_FIELDS = [...DERIVED.keys()];

/** The fields that mean the same on every platform, and so hold no account that pseudonyms would miss. */
export const COMMON_FIELD_NAMES = [
  ...DERIVED_FIELDS,
  ...['kind', 'channel', 'app', 'likes', 'shares', 'replies', 'views', 'followers'],
  ...['source', 'country', 'theme', 'person', 'organization', 'tone'],
];

/** Whether the formats have to be told to read it. */
export function isReadByFormats(name: string): boolean {
  return !DERIVED.has(name);
}

export function valuesReader(name: string, options: FieldOptions): ValuesReader {
  if (name === 'followers') return ofPosts(({ followersCount }) => oneOrNone(followersCount?.toString()), name);
  return DERIVED.get(name)?.(options) ?? ((record) => record.values?.(name) ?? NO_VALUES);
}

export function isFieldName(name: string): boolean {
  // Names with a colon first are the jobs' own.
  return /^[^:]/.test(name.trim()) && name.trim() !== '.';
}
