import { readName } from '../columns/judging/names.ts';
import { isEmpty, isListOfStrings } from '../columns/values.ts';
import { placeInChat } from '../exporters/telegram.ts';
import type { Head, RecordSink, Source } from '../format.ts';
import { isObject } from '../json/exact.ts';
import { type Fields, ROOT } from '../json/fields.ts';
import { fieldsOf } from '../json/reference.ts';
import { leadingObjects, leadingStrings } from '../json/sample.ts';
import type { ReadingOptions } from '../options.ts';
import { dataFrameRows } from './data-frame.ts';
import { type Dialect, UNKNOWN_JSON } from './dialect.ts';
import { JsonScope, ObjectRow, objectsIn } from './json-scope.ts';
import { type Dialects, dialectsFor } from './registry.ts';
import { companionIncludes, twitterV2Notice } from './twitter-v2.ts';
import { type JsonObject, objectsOf, onOneLine } from './values.ts';

/** The keys under which APIs and scripts keep a list of posts, and those under which they keep one. */
const LISTS = 'statuses results tweets posts data items messages records rows hits'.split(' ');
const HOLDERS = 'tweet data post _source node'.split(' ');
/** An API's answer has a status or a `message` beside one of these, which holds the list. */
const ENVELOPES = 'result response data payload hits'.split(' ');
/** Lists that have a `text` or a `description` without being posts. */
const SIDE_LISTS = /^(?:hashtags|symbols|users|media|places|polls|errors|warnings|fields|links|urls)$/;
/** Deeper lists are seldom posts, so they are searched only for a text that the user named. */
const MAX_LIST_DEPTH = 2;

function objectsUnder(record: JsonObject, key: string): JsonObject[] {
  const objects = objectsIn(record[key]);
  if (key === 'messages' && 'id' in record) for (const message of objects) placeInChat(message, record);
  return objects;
}

/** A list of strings is one text in paragraphs, unless its name says that it lists posts. */
function listsPosts(key: string): boolean {
  return LISTS.includes(key) || /^(?:comments|reviews|texts)$/.test(key);
}

function isNameOfReplies(key: string): boolean {
  return key === 'children' || readName(key).meanings.has('comment');
}

/** How an API says that a request failed. */
function isErrorMessage(record: JsonObject): boolean {
  return 'message' in record && ['error', 'code', 'statusCode'].some((key) => key in record) && !('id' in record);
}

/**
 * Finds the posts in the JSON records of one file. A record is a platform's own post, an exporter's, a row whose
 * columns are guessed, or something that holds any of these. Each `read…` method says whether it found a post.
 */
export class JsonPosts {
  readonly dialects: Dialects;
  private readonly top: JsonScope;
  private readonly withIncludes: ((tweet: JsonObject) => JsonObject) | undefined;
  /** Set for a file of strings. */
  private readonly strings: JsonScope | undefined;
  private source: Source | undefined;
  private isExplained = false;
  private offset = 0;

  /** Without the head of a file, as in a live stream, no column is guessed unless the text's is named. */
  constructor(
    private readonly sink: RecordSink,
    private readonly options: ReadingOptions,
    head?: Head,
  ) {
    this.dialects = dialectsFor(options);
    const takeSample = () => (head ? leadingObjects(head.text) : []);
    this.top = new JsonScope(head?.name ?? 'rows in JSON', options, takeSample, () => head !== undefined);
    const strings = head && leadingStrings(head.text);
    this.strings = strings && this.top.ownScope(strings.map((string) => ({ string })));
    this.withIncludes = companionIncludes(head?.companions);
  }

  /** True while the latest post was a tweet, unless `--classic-text` asks for other texts. */
  get expectsPlainTweets(): boolean {
    return this.source === this.dialects.tweets.source && !this.options.classicText;
  }

  read(fields: Fields, offset: number, chat?: object): void {
    this.offset = offset;
    if (this.readDialect(this.dialects.scanned, fields)) return;
    const value = fields.value(ROOT);
    const [record, scope] =
      this.strings && typeof value === 'string' ? [{ string: value }, this.strings] : [value, this.top];
    const json = () => (record === value ? onOneLine(fields.source()) : JSON.stringify(record));
    if (isObject(record)) placeInChat(record, chat);
    if (!isObject(record)) this.sink.skip('notice', offset, UNKNOWN_JSON);
    else if (!this.readObject(record, scope, json)) this.giveUp(record, scope);
  }

  private readDialect(dialects: readonly Dialect[], fields: Fields, source?: Source): boolean {
    for (const dialect of dialects) {
      if (!dialect.matches(fields)) continue;
      this.announce(source ?? dialect.source);
      dialect.read(fields, this.offset, this.sink, this.options);
      return true;
    }
    return false;
  }

  private readObject(record: JsonObject, scope: JsonScope, json: () => string): boolean {
    // As `--keep-original` writes a table's row.
    if (isObject(record.row) && this.readRow(record.row, scope.below('row'), json)) return true;
    const rows = dataFrameRows(record);
    if (rows) return this.readList(rows, scope.ownScope(rows));
    if (this.readDescribed(record, scope)) return true;
    // A table that was saved as JSON, with a key for each of an exporter's paths.
    const isFlattened = Object.keys(record).some((key) => /\w[./]\w/.test(key));
    if (isFlattened && scope.tableFor(record).hasExporter && this.readRow(record, scope, json)) return true;
    if (this.readApiV2(record, json)) return true;
    if (this.readLists(record, scope)) return true;
    if (ENVELOPES.some((key) => isObject(record[key]) && this.readLists(record[key], scope.below(key)))) return true;

    const table = scope.mayGuess && !isErrorMessage(record) ? scope.tableFor(record) : undefined;
    if (table && !table.isTextGuessed && this.readRow(record, scope, json)) return true;
    return (
      this.readDescribedInside(record, Object.keys(record), scope) ||
      this.readDialect([twitterV2Notice], fieldsOf(record)) ||
      HOLDERS.some((key) => isObject(record[key]) && this.readBelow(record, key, scope)) ||
      (table?.isTextGuessed === true && this.readRow(record, scope, json)) ||
      this.readOtherLists(record, scope, scope.options.textColumn ? Number.POSITIVE_INFINITY : MAX_LIST_DEPTH)
    );
  }

  private readLists(record: JsonObject, scope: JsonScope): boolean {
    return LISTS.some((key) => Array.isArray(record[key]) && this.readBelow(record, key, scope));
  }

  private readApiV2(record: JsonObject, json: () => string): boolean {
    if (!this.withIncludes) return this.readDialect(this.dialects.parsed, fieldsOf(record, json));
    return this.readDialect(this.dialects.parsed, fieldsOf(this.withIncludes(record)), this.dialects.academicTwitter);
  }

  private readRow(record: JsonObject, scope: JsonScope, json: () => string): boolean {
    const table = scope.tableFor(record);
    const row = new ObjectRow(Object.values(record), json);
    const text = table.textIn(row);
    // A path that passes through a list of records gives a list of strings too.
    const isParagraphs =
      isListOfStrings(text) && !listsPosts(table.textName!) && (!scope.options.textColumn || table.textName! in record);
    if (text === undefined || (typeof text === 'object' && !isEmpty(text) && !isParagraphs)) return false;
    this.announce(table.reader.source);
    if (table.missingColumn) this.sink.skip('incomplete', this.offset, `no "${table.missingColumn}"`);
    else table.reader.read(row, this.offset, this.sink);
    for (const key in record)
      if (typeof record[key] === 'object' && isNameOfReplies(key) && !table.textName!.startsWith(key))
        this.readBelow(record, key, scope);
    return true;
  }

  private readDescribed(record: JsonObject, scope: JsonScope): boolean {
    const described = scope.describedReader(record);
    if (!described) return false;
    const { exporter, reader, missing } = described;
    this.announce(reader.source);
    if (missing) this.sink.skip('incomplete', this.offset, `no "${missing}"`);
    else reader.read(record, this.offset, this.sink);
    if (exporter.holds) this.readDescribedInside(record, exporter.holds, scope);
    return true;
  }

  /** Searches at any depth, as X's pages need. What lies inside a post, such as one that it quotes, is not counted. */
  private readDescribedInside(record: JsonObject, keys: readonly string[], scope: JsonScope): boolean {
    let isFound = false;
    for (const key of keys) {
      for (const inner of objectsUnder(record, key)) {
        const below = scope.below(key);
        if (this.readDescribed(inner, below) || this.readDescribedInside(inner, Object.keys(inner), below))
          isFound = true;
      }
    }
    return isFound;
  }

  private readBelow(record: JsonObject, key: string, scope: JsonScope): boolean {
    const records = objectsUnder(record, key);
    return records.length > 0 && this.readList(records, scope.below(key).orOwnScope(records));
  }

  /** If any of the records is a post, the others are accounted for too. */
  private readList(records: readonly JsonObject[], scope: JsonScope): boolean {
    const unread = records.filter(
      (record) =>
        !this.readDialect(this.dialects.scanned, fieldsOf(record)) &&
        !this.readObject(record, scope, () => JSON.stringify(record)),
    );
    if (unread.length === records.length) return false;
    for (const record of unread) this.giveUp(record, scope);
    return true;
  }

  private readOtherLists(record: JsonObject, scope: JsonScope, depth: number, isTop = true): boolean {
    if (depth === 0 || !scope.mayGuess) return false;
    const found = Object.entries(record).filter(([key, value]) => {
      if (isListOfStrings(value) && listsPosts(key)) {
        const rows = value.map((string) => ({ [key]: string }));
        return this.readList(rows, scope.ownScope(rows));
      }
      // At the top, the usual lists have been tried.
      if (Array.isArray(value))
        return !(isTop && LISTS.includes(key)) && !SIDE_LISTS.test(key) && this.readBelow(record, key, scope);
      return (
        isObject(value) && !HOLDERS.includes(key) && this.readOtherLists(value, scope.below(key), depth - 1, false)
      );
    });
    return found.length > 0;
  }

  /** Accounts for a record in which no post was found. */
  private giveUp(record: JsonObject, scope: JsonScope): void {
    const fields = fieldsOf(record);
    const damaged = this.dialects.all.find((dialect) => dialect.resembles?.(fields));
    const [key, list] =
      Object.entries(record).find(([key, value]) => LISTS.includes(key) && Array.isArray(value)) ?? [];
    if (damaged) {
      this.announce(damaged.source);
      damaged.read(fields, this.offset, this.sink, this.options);
    } else if (key && objectsOf(list).length > 0) {
      const below = scope.below(key).orOwnScope(objectsOf(list));
      for (const inner of objectsOf(list)) this.giveUp(inner, below);
    } else if (key && (list as unknown[]).length === 0) this.sink.skip('notice', this.offset, 'empty page');
    else {
      if (!this.isExplained) this.sink.explainUnknown?.(this.explanation(record, scope));
      this.isExplained = true;
      this.sink.skip('notice', this.offset, UNKNOWN_JSON);
    }
  }

  /** Lists the columns of the record, or of the rows or the one list that it mostly consists of. */
  private explanation(record: JsonObject, scope: JsonScope): string {
    const rows = dataFrameRows(record);
    if (rows?.[0]) return this.explanation(rows[0], scope.ownScope(rows));
    const lists = Object.keys(record).filter((key) => objectsOf(record[key]).length > Object.keys(record).length);
    const [key] = lists;
    if (key === undefined || lists.length > 1) return scope.tableFor(record).refusal ?? 'has no text';
    const items = objectsOf(record[key]);
    return this.explanation(items[0]!, scope.below(key).orOwnScope(items));
  }

  private announce(source: Source | undefined): void {
    if (source === this.source || !source) return;
    this.source = source;
    this.sink.source?.(source);
  }
}

/**
 * Delivers the posts of one JSON record that comes by itself, or says why there are none.
 * A scanned record must have been loaded with the table of `dialectsFor` these options.
 */
export function readPostRecord(fields: Fields, offset: number, sink: RecordSink, options: ReadingOptions): void {
  new JsonPosts(sink, options).read(fields, offset);
}
