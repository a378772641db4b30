import type { Plain } from '../posts/markup.ts';
import type { DateOrder } from '../posts/time.ts';

/**
 * Where a value lies: paths such as `user.id`, separated by spaces, of which the first that holds a value wins.
 * A path names nested keys in JSON and Parquet, and in a table a column or something inside a cell.
 * A path that passes through a list gives a list.
 */
export type Paths = string;

/** Each of the paths, below the one that all lie `within`. */
export function pathsWithin(within: string | undefined, paths: Paths): string[] {
  return paths.split(' ').map((path) => (within ? `${within}.${path}` : path));
}

/** The escape hatch: a value that code makes of other values. */
export interface Computed {
  readonly from: readonly Paths[];
  /** Set if it gives nothing unless a file has all of them. */
  readonly needsAll?: boolean;
  compute(...values: unknown[]): unknown;
}

export type Place = Paths | Computed;

export function computed(from: readonly Paths[], compute: Computed['compute']): Computed {
  return { from, compute };
}

export type Role =
  | 'text'
  | 'id'
  | 'userId'
  | 'handle'
  | 'userName'
  | 'followers'
  | 'language'
  | 'time'
  | 'timeOfDay'
  /** In a platform's own JSON: milliseconds, which come before `time`. */
  | 'timeMs'
  | 'hashtags'
  | 'mentions'
  | 'mentionedIds'
  /** The accounts that the text names by their shown names, without a sign. */
  | 'spelledNames'
  | 'links'
  | 'isRetweet'
  | 'retweetedId'
  | 'retweetedUserId'
  | 'retweetedHandle'
  | 'retweetedText'
  | 'retweetedHashtags'
  | 'retweetedMentions'
  | 'retweetedLinks'
  /** A value here says that the record is no post, and why. */
  | 'notice';

/** What is read only if a request asks for it. */
export type Extra =
  | 'channel'
  | 'app'
  | Count
  | `retweeted${Capitalize<Count>}`
  | 'repliedUserId'
  | 'repliedHandle'
  /** The `identity` of the post that is replied to, or its id where posts have no other. */
  | 'parentId'
  /** For a reply that may not give its `parentId`. */
  | 'isReply'
  | 'quotedId'
  /** For a quote that may not give its `quotedId`. */
  | 'isQuote'
  /** When the author's account was made. */
  | 'created'
  /** Where the post is on the web. */
  | 'address'
  /** What the platform takes the post to be, where that is not its id. */
  | 'identity';

export type Count = 'likes' | 'shares' | 'replies' | 'views';

export type Places = Partial<Record<Role, Place>>;

/** Where the fields of a post lie. */
export interface Description {
  readonly name: string;
  /** Hashtags, mentions and links that have no place are found in the text. */
  readonly fields: Places;
  /** Those that have no place are looked for under their usual names, except in a platform's own JSON. */
  readonly extras?: Partial<Record<Extra, Place>>;
  /** What holds only in the platform's own JSON, which has lost nothing on its way into a table. */
  readonly ownJson?: {
    readonly fields?: Places;
    /** The places with `--classic-text`. */
    readonly classic?: Places;
    /** A record without one of these is incomplete. By default it needs all three. */
    readonly needs?: readonly ('id' | 'userId' | 'text')[];
    readonly retweetsHaveNoText?: boolean;
  };
  /** The key under which the marks and fields lie, if not at the top. */
  readonly within?: string;
  /** Where a retweet holds its original, which has the same fields. */
  readonly original?: Paths;
  /** Set if `&amp;` in a text is what its author typed. */
  readonly isTextDecoded?: boolean;
}

/** How one tool writes posts. The same description reads its JSON, CSV, Parquet and Excel files. */
export interface Exporter extends Description {
  /** A record or table is this exporter's if it has a path of every entry. */
  readonly marks: readonly Paths[];
  /** Keys under which a post holds further posts, such as its replies. */
  readonly holds?: readonly string[];
  /** Set if a retweet's lists are those of its original. Otherwise they are cut short, and the text is better. */
  readonly retweetsHaveWholeLists?: boolean;
  /** Set if a post may lack an id or an author, and still counts. */
  readonly mayBeAnonymous?: boolean;
  /** Set if the tool always writes a line break as `\n`. */
  readonly escapesLineBreaks?: boolean;
  /** How to read another of its columns that a user takes as the text. Default: as HTML, if it looks so. */
  readonly markup?: (cell: string) => Plain;
  readonly dateOrder?: DateOrder;
  /** Set if the JSON form is recognised in `posts/`, so that `marks` are only for tables. */
  readonly isForTables?: boolean;
  /** For files without a header: the names of the columns, and how to tell a row. */
  readonly headerless?: { names: readonly string[]; fits(cells: readonly string[]): boolean };
}
