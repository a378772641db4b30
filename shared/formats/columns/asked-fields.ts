import type { Post } from '../../records.ts';
import { CELL_COUNT, OWN_CELLS } from '../../text/plain-codes.ts';
import type { Count, Description, Extra, Place } from '../exporters/exporter.ts';
import { parseTime } from '../posts/time.ts';
import type { CellPath, Column, Shape } from './column.ts';
import { exactId, isRoundedId } from './ids.ts';
import { columnAt, columnOfOriginal } from './layout.ts';
import { cellText, NO_POST } from './values.ts';

type Read<R> = (record: R, post: Post) => readonly string[];
/** Gives what reads the first of these extras that has a column. No value is read as an empty string. */
type Find<R> = (...extras: Extra[]) => (record: R) => string;
type CommonField = <R>(find: Find<R>) => (record: R, post: Post) => string;

const COUNTS_OF_ORIGINAL: Partial<Record<Extra, Count>> = {
  retweetedLikes: 'likes',
  retweetedShares: 'shares',
  retweetedReplies: 'replies',
  retweetedViews: 'views',
};

/** Tables keep whole numbers as `12.0` where a column has gaps. */
function count(cell: string): string {
  return cell && Number.isFinite(Number(cell)) ? String(Number(cell)) : '';
}

function reference(cell: string): string {
  return NO_POST.test(cell) ? '' : cell;
}

function id(cell: string): string {
  const exact = exactId(reference(cell));
  return isRoundedId(exact) ? '' : exact;
}

function time(cell: string): string {
  const timeMs = parseTime(cell);
  return timeMs === undefined ? '' : new Date(timeMs).toISOString();
}

function field(extra: Extra, clean: (cell: string) => string, of?: 'originals' | 'retweets'): CommonField {
  return (find) => {
    const read = find(extra);
    return (record, post) => (of && post.isRetweet !== (of === 'retweets') ? '' : clean(read(record)));
  };
}

const kind: CommonField = (find) => {
  // Twitter names an account as replied to also where a tweet only starts with its handle, so that is the last resort.
  const replied = find('isReply', 'parentId', 'repliedUserId', 'repliedHandle');
  const quoted = find('isQuote', 'quotedId');
  return (record, post) => {
    if (post.isRetweet) return 'retweet';
    if (reference(replied(record))) return 'reply';
    return reference(quoted(record)) ? 'quote' : 'original';
  };
};

const BLUESKY_POST = /^at:\/\/([^/]+)\/app\.bsky\.feed\.post\/([^/]+)$/;

const address: CommonField = (find) => {
  const read = find('address');
  return (record, { id }) => {
    const link = BLUESKY_POST.test(id) ? id.replace(BLUESKY_POST, 'https://bsky.app/profile/$1/post/$2') : read(record);
    return /^https?:\/\/\S+$/.test(link) ? link : '';
  };
};

/** Those with a colon are for jobs and not for users, so they hide no column of the same name. */
export const COMMON_FIELDS: ReadonlyMap<string, CommonField> = new Map(
  Object.entries<CommonField>({
    kind,
    channel: field('channel', String),
    app: field('app', String),
    likes: field('likes', count, 'originals'),
    shares: field('shares', count, 'originals'),
    replies: field('replies', count, 'originals'),
    views: field('views', count, 'originals'),
    followers: () => (_, post) => String(post.followersCount ?? ''),
    ':retweetedLikes': field('retweetedLikes', count, 'retweets'),
    ':retweetedShares': field('retweetedShares', count, 'retweets'),
    ':retweetedReplies': field('retweetedReplies', count, 'retweets'),
    ':retweetedViews': field('retweetedViews', count, 'retweets'),
    ':repliedUserId': field('repliedUserId', id, 'originals'),
    ':repliedHandle': field('repliedHandle', (cell) => reference(cell).replace(/^@/, ''), 'originals'),
    ':parentId': field('parentId', id, 'originals'),
    ':quotedId': field('quotedId', id, 'originals'),
    ':identity': field('identity', id),
    ':address': address,
    ':created': field('created', time),
  }),
);

export interface OwnPlaces {
  names: readonly string[];
  positions: readonly number[];
}

/** The fields that a request names, as one kind of record has them. */
export class AskedFields<R> {
  /** What they read of a table's row. */
  readonly cellPaths: CellPath[] = [];
  readonly identity: Column<R> | undefined;
  private readonly positions = new Map<string, number | undefined>();
  private readonly readers = new Map<string, Read<R>>();

  constructor(
    names: readonly string[] = [],
    readonly shape: Shape<R>,
    private readonly description: Partial<Description> = {},
    private readonly usual: Partial<Record<Extra, Place>> = {},
  ) {
    this.identity = this.noted(this.columnOf('identity'));
    for (const name of names) this.readers.set(name, this.common(name) ?? this.own(name));
  }

  /** The names and their positions, if a plain post can hold them all. A job's own fields answer for the rest. */
  get plain(): OwnPlaces | undefined {
    const names = [...this.readers.keys()].filter((name) => !name.startsWith(':'));
    const positions = names.flatMap((name) => this.positions.get(name) ?? []);
    return positions.length === names.length && names.length <= CELL_COUNT - OWN_CELLS
      ? { names, positions }
      : undefined;
  }

  values(name: string, record: R, post: Post): readonly string[] {
    return (this.readers.get(name) ?? this.late(name))(record, post);
  }

  /** A user's job names its fields only as it runs, and is given whole records for that. */
  private late(name: string): Read<R> {
    // No values would pass for an answer.
    if (this.readers.size === 0 || COMMON_FIELDS.has(name))
      throw new Error(`the field "${name}" is not among those that were read`);
    const read = this.own(name, true);
    this.readers.set(name, read);
    return read;
  }

  /** Every run asks for it, to tell how many posts repeat. */
  identityOf(record: R): string {
    const cell = cellText(this.identity?.read(record));
    return cell ? id(cell) : '';
  }

  private common(name: string): Read<R> | undefined {
    const read = COMMON_FIELDS.get(name)?.<R>((...extras) => {
      const column = this.noted(
        extras.reduce<Column<R> | undefined>((found, each) => found ?? this.columnOf(each), undefined),
      );
      return (record) => cellText(column?.read(record)) ?? '';
    });
    if (!read) return undefined;
    return (record, post) => {
      const value = read(record, post);
      return value ? [value] : [];
    };
  }

  private own(name: string, isLate = false): Read<R> {
    const column = this.noted(this.shape.findOwn(name.replace(/^\./, ''), isLate));
    this.positions.set(name, column?.position);
    return (record) => (column ? (column.read(record) as string[]) : []);
  }

  columnOf(extra: Extra): Column<R> | undefined {
    const { description, shape } = this;
    const placeOf = (each: Extra) => description.extras?.[each] ?? this.usual[each];
    const own = columnAt(placeOf(extra), description.within, shape);
    const count = COUNTS_OF_ORIGINAL[extra];
    return count ? columnOfOriginal(placeOf(count), description, shape, own) : own;
  }

  private noted(column: Column<R> | undefined): Column<R> | undefined {
    this.cellPaths.push(...(column?.cellPaths ?? []));
    return column;
  }
}
