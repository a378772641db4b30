import { wordsOfText } from '../engine/words/one-text.ts';
import { UsageError } from '../errors.ts';
import { type Article, foundIn, type InputRecord, type Post } from '../records.ts';
import { UNDETERMINED } from '../text/language.ts';
import { domainOf, normaliseLinks } from '../text/links.ts';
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
  /** Folded. A record with none of these words may be given as one without words. */
  soughtWords?: readonly string[];
}

export type ValuesReader = (record: InputRecord, origin: Origin) => readonly string[];

const NO_VALUES: readonly string[] = [];

function oneOrNone(value: string | undefined): readonly string[] {
  return value ? [value] : NO_VALUES;
}

function ofPosts(read: (post: Post, origin: Origin) => readonly string[], name: string): ValuesReader {
  return (record, origin) => (record.kind === 'post' ? read(record, origin) : (record.values?.(name) ?? NO_VALUES));
}

const linksOf: ValuesReader = (record) =>
  record.kind === 'post' ? record.links : normaliseLinks([...(record.values?.('link') ?? NO_VALUES)]);

export function articleText({ title, description }: Article): string {
  return `${title}\n${description}`;
}

function wordsOf({ includeRetweets, soughtWords }: FieldOptions): ValuesReader {
  const sought = soughtWords?.map((word) => `\n${word}\n`);
  return (record, { prepared }) => {
    const stopWords = prepared?.words as string[] | undefined;
    if (record.kind === 'article') return wordsOfText(articleText(record), record.language ?? UNDETERMINED, stopWords);
    const hasWords = record.kind === 'post' && (includeRetweets || !record.isRetweet);
    if (!hasWords) return NO_VALUES;
    const kept = stopWords ? undefined : record.keptWords?.(record.language);
    if (kept === undefined) return foundIn(record, ({ text, language }) => wordsOfText(text, language, stopWords));
    return sought && !sought.some((word) => kept.includes(word)) ? NO_VALUES : kept.split('\n').slice(1, -1);
  };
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
  ['link', () => linksOf],
  ['domain', () => (record, origin) => linksOf(record, origin).map(domainOf)],
  ['word', wordsOf],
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

export const PLATFORM_FIELD_NAMES = ['kind', 'channel', 'app', 'likes', 'shares', 'replies', 'views', 'followers'];
/** In a post, these are names of the source's own like any other. */
export const NEWS_FIELD_NAMES = ['source', 'country', 'theme', 'person', 'organization', 'tone'];
export const COMMON_FIELD_NAMES = [...DERIVED_FIELDS, ...PLATFORM_FIELD_NAMES, ...NEWS_FIELD_NAMES];

/** A post's field of the source's own may hold an account, and pseudonyms cannot know. */
export function isRevealed(name: string, { reveal }: { reveal?: readonly string[] }): boolean {
  return DERIVED.has(name) || PLATFORM_FIELD_NAMES.includes(name) || reveal?.includes(name) === true;
}

export function refuseUnrevealed(name: string, options: { reveal?: readonly string[] }): void {
  if (isRevealed(name, options)) return;
  throw new UsageError(
    `--pseudonymise cannot replace accounts in the field "${name}"; if it holds none, also name it in --reveal`,
  );
}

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
