/**
 * What formats produce and jobs consume. A record may decode its fields on demand from a buffer
 * that is about to be reused: copy out what must outlive the call that delivered it.
 */
export type InputRecord = Post | Article | TextDocument | NewsMentions;
export type RecordKind = InputRecord['kind'];

export const KIND_NAMES: Record<RecordKind, string> = {
  post: 'posts',
  article: 'news articles',
  document: 'plain text',
  mentions: 'GDELT rows',
};

/** A text as bytes `[start, end)` of `text/workspace.ts`. It holds until its record is next asked for anything. */
export interface Utf8 {
  readonly start: number;
  readonly end: number;
}

export type TextField =
  'id' | 'text' | 'language' | 'userId' | 'handle' | 'userName' | `retweeted${Capitalize<keyof RetweetedPost>}`;

/** A tweet, toot or skeet. A string that the format does not have is empty. */
export interface Post {
  readonly kind: 'post';
  readonly id: string;
  /** What the platform takes the post to be, where that is not its id: the first version of an edited tweet, say. */
  readonly identity?: string;
  /** Lower-cased primary subtag, or `und`. */
  readonly language: string;
  readonly text: string;
  readonly userId: string;
  readonly handle: string;
  /** The display name. */
  readonly userName: string;
  readonly followersCount: number | undefined;
  readonly timeMs: number | undefined;
  /** NFC, lower-cased, without `#`, one for every occurrence. */
  readonly hashtags: readonly string[];
  /** Lower-cased handles without `@`, one for every occurrence. Like hashtags and links, a retweet's are its original's. */
  readonly mentions: readonly string[];
  /** The ids of the mentioned accounts, in a format that has them. If there are as many as `mentions`, they go in pairs. */
  readonly mentionedIds?: readonly string[];
  /** The accounts that the text mentions by their shown names, as it spells them. */
  readonly spelledNames?: readonly string[];
  /** Without fragments and tracking parameters, and without links to Twitter itself. */
  readonly links: readonly string[];
  readonly isRetweet: boolean;
  /** Absent on an original, and on a retweet that does not say whose post it repeats. */
  readonly retweeted: RetweetedPost | undefined;
  /**
   * A field as valid UTF-8, where that needs no string; otherwise nothing, and the field itself is to be read.
   * `retweetedId` is given only where `retweeted` has an id of its own.
   */
  utf8?(field: TextField): Utf8 | undefined;
  /**
   * The values of a field that the reading option `fields` lists: a common one, as `formats/columns/asked-fields.ts`
   * names them, or else the source's own column or dotted path. A leading dot forces the source's own.
   */
  values?(field: string): readonly string[];
  /** The source's own names that this record has. It is slow, and is meant for a message about a name that none has. */
  fieldNames?(): readonly string[];
  /** What `repeatHashOf` gives, if that was kept. */
  readonly repeatHash?: number;
  /** Its text as terms are looked for in it, if that was kept. */
  readonly searchedText?: string;
  /** What `words` counts in its text with the usual stop words, each between line feeds, if that was kept for this language. */
  keptWords?(language: string): string | undefined;
  /** The input's own record, on one line. */
  original(): string;
}

/** A post with pseudonyms. */
export interface VeiledPost extends Post {
  veil(find: (post: Post) => readonly string[], keepsPlaces: boolean): readonly string[];
}

/**
 * What `find` gives of a record's text. With pseudonyms it is found in the real text, so that there is just as much of
 * it, and whatever names an account is hidden. With `keepsPlaces`, pseudonyms move nothing in the list.
 */
export function foundIn<R extends InputRecord>(
  record: R,
  find: (record: R) => readonly string[],
  keepsPlaces = false,
): readonly string[] {
  return 'veil' in record ? (record as VeiledPost).veil(find as never, keepsPlaces) : find(record);
}

export interface RetweetedPost {
  readonly id: string;
  readonly userId: string;
  readonly handle: string;
  readonly text: string;
}

type OwnFields = Pick<Post, 'values' | 'fieldNames'>;

/** An item of a news feed, as plain text. */
export interface Article extends OwnFields {
  readonly kind: 'article';
  readonly title: string;
  readonly description: string;
  readonly date: string;
  readonly link: string;
  /** The language that its feed declares, if any. It chooses the stop words. */
  readonly language?: string;
}

/** One line of plain text. */
export interface TextDocument extends OwnFields {
  readonly kind: 'document';
  readonly text: string;
}

/** The names that GDELT found in one article. */
export interface NewsMentions extends OwnFields {
  readonly kind: 'mentions';
  /** As `2015-02-19`. */
  readonly day: string;
  readonly timeMs?: number;
  /** Visits every mention, as valid UTF-8. An archive has billions, too many to make strings of. */
  forEachName(visit: (name: Utf8) => void): void;
}

export const SKIP_KINDS = ['notice', 'incomplete', 'malformed'] as const;
export type SkipKind = (typeof SKIP_KINDS)[number];
