import { isDeepStrictEqual } from 'node:util';
import type { Source, SourceField } from '../formats/format.ts';
import type { InputRecord, Post, RecordKind, SkipKind } from '../records.ts';
import { UNDETERMINED } from '../text/language.ts';
import { decoded } from '../text/span.ts';
import { noSkips, type SkipCounts } from './stats.ts';

const FIRST_RECORDS = 3;

/** Whether a post has each field, in the order in which the fields are listed. */
const HAS_FIELD: Record<SourceField, (post: Post) => boolean> = {
  text: ({ text }) => text !== '',
  id: ({ id }) => id !== '',
  time: ({ timeMs }) => timeMs !== undefined,
  userId: ({ userId }) => userId !== '',
  handle: ({ handle }) => handle !== '',
  userName: ({ userName }) => userName !== '',
  followers: ({ followersCount }) => followersCount !== undefined,
  language: ({ language }) => language !== UNDETERMINED,
  retweet: ({ retweeted }) => retweeted !== undefined,
  hashtags: ({ hashtags }) => hashtags.length > 0,
  mentions: ({ mentions }) => mentions.length > 0,
  links: ({ links }) => links.length > 0,
};
export const SOURCE_FIELDS = Object.keys(HAS_FIELD) as SourceField[];

/** A record as it was read, with only the fields that it has. */
export type CopiedRecord = { text: string } & Record<string, string | readonly string[] | undefined>;

/** What the records at the start of one file or archive member are like. */
export interface Sampled {
  file: string;
  kind: RecordKind;
  /** The tools that wrote the posts, each with its columns. */
  sources: Source[];
  records: number;
  skipped: SkipCounts;
  /** How many of the posts have each field. A field that none has is missing. */
  filled: Partial<Record<SourceField, number>>;
  first: CopiedRecord[];
}

function copyOfPost(post: Post): CopiedRecord {
  const { text, id, timeMs, userId, handle, language, retweeted, hashtags, mentions, links } = post;
  return {
    id: id || undefined,
    time: timeMs === undefined ? undefined : new Date(timeMs).toISOString(),
    userId: userId || undefined,
    handle: handle || undefined,
    language,
    retweetOf: retweeted && (retweeted.handle || retweeted.userId),
    text,
    hashtags,
    mentions,
    links,
  };
}

function copyOf(record: InputRecord): CopiedRecord {
  if (record.kind === 'post') return copyOfPost(record);
  if (record.kind === 'document') return { text: record.text };
  if (record.kind === 'article')
    return { time: record.date || undefined, title: record.title, text: record.description };
  const names: string[] = [];
  record.forEachName((name) => names.push(decoded(name)));
  return { time: record.day, text: names.join('; ') };
}

export class Sample {
  readonly found: Sampled;

  constructor(file: string, kind: RecordKind) {
    this.found = { file, kind, sources: [], records: 0, skipped: noSkips(), filled: {}, first: [] };
  }

  add(record: InputRecord): void {
    const { found } = this;
    if (found.records++ < FIRST_RECORDS) found.first.push(copyOf(record));
    if (record.kind !== 'post') return;
    for (const field of SOURCE_FIELDS)
      if (HAS_FIELD[field](record)) found.filled[field] = (found.filled[field] ?? 0) + 1;
  }

  addSource(source: Source): void {
    const { sources } = this.found;
    if (!sources.some((known) => isDeepStrictEqual(known, source))) sources.push(source);
  }

  skip(kind: SkipKind): void {
    this.found.skipped[kind]++;
  }
}
