import { jetstream, jetstreamFrame, POST, REPOST, SUBSCRIBE_EVENTS } from '../exporters/bluesky.ts';
import { tallybirdFilter } from '../exporters/data-sets.ts';
import { mastodon } from '../exporters/mastodon.ts';
import { twitterV1, twitterV2, xArchive } from '../exporters/twitter-api.ts';
import type { Source } from '../format.ts';
import { type Fields, FieldTable, Kind } from '../json/fields.ts';
import type { ReadingOptions } from '../options.ts';
import type { Dialect } from './dialect.ts';
import { mastodonDialects } from './mastodon.ts';
import { PlainTweets } from './plain-tweets.ts';
import { Platform } from './platform.ts';
import { twitterV2Dialects } from './twitter-v2.ts';
import { idOf } from './values.ts';

const V1_NOTICES = ['delete', 'limit', 'scrub_geo', 'status_withheld', 'user_withheld', 'disconnect', 'warning'];

function tweets(platform: Platform, table: FieldTable): Dialect {
  const user = table.at('user');
  return {
    source: platform.source,
    matches: (fields) => fields.kind(user) === Kind.object && !platform.lackOf(fields),
    read: (fields, offset, sink, options) => sink.record(platform.post(fields, options), offset),
  };
}

/** What is left of a tweet that has lost its id, its author or its text. */
function tweetRemnants(platform: Platform, table: FieldTable): Dialect {
  const marks = ['id_str', 'user.screen_name', 'text', 'full_text', 'extended_tweet.full_text'].map((path) =>
    table.at(path),
  );
  return {
    matches: () => false,
    resembles: (fields) => marks.some((mark) => fields.kind(mark) === Kind.string),
    read: (fields, offset, sink) => sink.skip('incomplete', offset, platform.lackOf(fields) ?? 'no author'),
  };
}

function tweetNotices(table: FieldTable): Dialect {
  const notices = V1_NOTICES.map((name) => table.at(name));
  const noticeIn = (fields: Fields) => notices.find((notice) => fields.kind(notice) === Kind.object);
  return {
    matches: (fields) => noticeIn(fields) !== undefined,
    read: (fields, offset, sink) => sink.skip('notice', offset, noticeIn(fields)?.name ?? ''),
  };
}

/** `commit` is the key of what was done to a record, and `kindOf` names an event, or gives nothing for other JSON. */
function jetstreamEvents(
  { source, read }: Platform,
  table: FieldTable,
  commit: string,
  kindOf: (fields: Fields) => string | undefined,
): Dialect {
  const [collection, operation] = [table.at(`${commit}.collection`), table.at(`${commit}.operation`)];
  return {
    source,
    matches: (fields) => Boolean(kindOf(fields)),
    read(fields, offset, sink, options) {
      const [what, done] = [fields.string(collection), fields.string(operation)];
      if (done === 'create' && (what === POST || what === REPOST)) read(fields, offset, sink, options);
      else sink.skip('notice', offset, (what ? `${done} ${what}` : `${kindOf(fields)}`).slice(0, 80));
    },
  };
}

function jetstreamDialects(table: FieldTable, asked: readonly string[]): Dialect[] {
  const [time, kind] = [table.at('time_us'), table.at('kind')];
  const [frameType, error, payloadType] = [table.at('$type'), table.at('error'), table.at('payload.$type')];
  const kindOfEvent = (fields: Fields) => (fields.kind(time) === Kind.missing ? undefined : fields.string(kind));
  function kindOfFrame(fields: Fields): string | undefined {
    if (fields.string(frameType) === 'error') return fields.string(error);
    const [method, name] = fields.string(payloadType)?.split('#') ?? [];
    return method === SUBSCRIBE_EVENTS ? name : undefined;
  }
  return [
    jetstreamEvents(new Platform(jetstream, table, asked), table, 'commit', kindOfEvent),
    jetstreamEvents(new Platform(jetstreamFrame, table, asked), table, 'payload', kindOfFrame),
  ];
}

function filteredLines({ source, read }: Platform, table: FieldTable): Dialect {
  const [id, userId, text] = [table.at('tweetId'), table.at('userId'), table.at('text')];
  const resembles = (fields: Fields) => fields.kind(id) !== Kind.missing && fields.kind(userId) !== Kind.missing;
  const isLost = (value: unknown) => value !== '' && idOf(value) === '';
  return {
    source,
    resembles,
    matches: (fields) => resembles(fields) && fields.kind(text) === Kind.string,
    read(fields, offset, sink, options) {
      if (isLost(fields.value(id))) sink.skip('incomplete', offset, 'no id');
      else if (isLost(fields.value(userId))) sink.skip('incomplete', offset, 'no author');
      else read(fields, offset, sink, options);
    },
  };
}

/** As `--keep-original` writes them, or `tweets.js` without its first words. */
function archivedTweets({ source, read }: Platform, table: FieldTable): Dialect {
  const [id, user] = [table.at('tweet.id_str'), table.at('tweet.user')];
  return { source, read, matches: (fields) => fields.hasText(id) && fields.kind(user) === Kind.missing };
}

/** The platforms' own JSON, as it is read for a request that asks for these fields. */
export class Dialects {
  readonly table = new FieldTable();
  readonly tweets: { source: Source; plain?: PlainTweets };
  readonly mastodon: Platform;
  readonly archive: Platform;
  /** These need only the scanner, and are tried before a record is parsed. The first that matches reads it. */
  readonly scanned: readonly Dialect[];
  /** Other tools use the keys of API v2 too, so these are tried after the exporters. */
  readonly parsed: readonly Dialect[];
  readonly all: readonly Dialect[];
  readonly academicTwitter: Source;

  constructor(readonly asked: readonly string[]) {
    const { table } = this;
    const v1 = new Platform(twitterV1, table, asked);
    // Its records are never scanned, so its paths take no room in the table.
    const v2 = new Platform(twitterV2, new FieldTable(), asked);
    const own = v1.asked.plain;
    this.tweets = { source: v1.source, plain: own && new PlainTweets(twitterV1, table, own) };
    this.mastodon = new Platform(mastodon, table, asked);
    this.archive = new Platform(xArchive, table, asked);
    this.scanned = [
      tweets(v1, table),
      tweetNotices(table),
      ...jetstreamDialects(table, asked),
      ...mastodonDialects(this.mastodon, table),
      filteredLines(new Platform(tallybirdFilter, table, asked), table),
      archivedTweets(this.archive, table),
    ];
    this.parsed = twitterV2Dialects(v2);
    this.all = [...this.scanned, ...this.parsed, tweetRemnants(v1, table)];
    this.academicTwitter = { ...v2.source, exporter: 'academictwitteR' };
  }
}

let last: Dialects | undefined;

/** The files and messages of a request share one, so that code which was compiled for the first serves them all. */
export function dialectsFor({ fields = [] }: ReadingOptions): Dialects {
  if (last?.asked.length !== fields.length || last.asked.some((name, at) => name !== fields[at]))
    last = new Dialects([...fields]);
  return last;
}
