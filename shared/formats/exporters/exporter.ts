import type { DateOrder } from '../posts/time.ts';

/**
 * Where a value lies: paths such as `user.id`, separated by spaces, of which the first that holds a value wins.
 * A path names nested keys in JSON and Parquet, and in a table a column or something inside a cell.
 * A path that passes through a list gives a list.
 */
export type Paths = string;

/** The escape hatch: a value that code makes of other values. */
export interface Computed {
  readonly from: readonly Paths[];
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
  | 'hashtags'
  | 'mentions'
  | 'mentionedIds'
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

/** How one tool writes posts. The same description reads its JSON, CSV, Parquet and Excel files. */
export interface Exporter {
  readonly name: string;
  /** A record or table is this exporter's if it has a path of every entry. */
  readonly marks: readonly Paths[];
  /** Hashtags, mentions and links that have no place are found in the text. */
  readonly fields: Partial<Record<Role, Place>>;
  /** The key under which the marks and fields lie, if not at the top. */
  readonly within?: string;
  /** Where a retweet holds its original, which has the same fields. */
  readonly original?: Paths;
  /** Keys under which a post holds further posts, such as its replies. */
  readonly holds?: readonly string[];
  /** Set if a retweet's lists are those of its original. Otherwise they are cut short, and the text is better. */
  readonly retweetsHaveWholeLists?: boolean;
  /** Set if a post may lack an id or an author, and still counts. */
  readonly mayBeAnonymous?: boolean;
  /** Set if `&amp;` in a text is what its author typed. */
  readonly isTextDecoded?: boolean;
  /** Set if the tool always writes a line break as `\n`. */
  readonly escapesLineBreaks?: boolean;
  readonly dateOrder?: DateOrder;
  /** Set if the JSON form has a reader of its own in `posts/`, so that only tables are matched. */
  readonly isForTables?: boolean;
  /** For files without a header: the names of the columns, and how to tell a row. */
  readonly headerless?: { names: readonly string[]; fits(cells: readonly string[]): boolean };
}
