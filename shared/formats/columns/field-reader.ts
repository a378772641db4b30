import type { Utf8 } from '../../records.ts';
import { normaliseLanguage } from '../../text/language.ts';
import { ifValid, MAX_MOVED_BYTES, usualTime, wholeNumberIn } from '../../text/span.ts';
import { kernels } from '../../text/workspace.ts';
import type { Description } from '../exporters/exporter.ts';
import { decodeTwitterText, idOf, numberOf, stringOf, timeOf } from '../posts/values.ts';
import type { AskedFields } from './asked-fields.ts';
import type { Column } from './column.ts';
import type { Layout } from './layout.ts';

/** Where the posts of some records have their fields. */
export interface Reading<R> {
  layout: Layout<R>;
  asked: AskedFields<R>;
  /** Set if the layout's text has had its entities decoded with its markup. */
  isTextDecoded?: boolean;
  /** The record as one line of JSON. */
  asJson(record: R): string;
}

/** What a value is to a post, which says how a table may have spoilt it. */
export type Use = 'id' | 'handle' | 'retweetedId' | 'retweetedHandle' | 'retweetedText';

/** Makes the fields of a post of values that are exactly as a platform wrote them. A table's need a `CellReader`. */
export class FieldReader<R> {
  readonly layout: Layout<R>;
  readonly decodesEntities: boolean;

  constructor(
    readonly reading: Reading<R>,
    readonly description: Description | undefined,
    readonly isClassic: boolean,
  ) {
    this.layout = reading.layout;
    this.decodesEntities = !isClassic && !description?.isTextDecoded && !reading.isTextDecoded;
  }

  /** Empty where there is none. */
  string(column: Column<R> | undefined, record: R, use: Use): string {
    if (use === 'retweetedText') return this.text(column, record);
    const value = column?.read(record);
    return use === 'id' || use === 'retweetedId' ? idOf(value) : stringOf(value);
  }

  /** The bytes of `string`, if there are some and the record holds just those. A text is yet to be decoded. */
  bytes(column: Column<R> | undefined, record: R, _use: Use): Utf8 | undefined {
    const bytes = column?.utf8?.(record);
    return bytes && bytes.end > bytes.start ? ifValid(bytes) : undefined;
  }

  text(column: Column<R> | undefined, record: R): string {
    return this.decoded(stringOf(column?.read(record)));
  }

  /** Writes what `text` makes of these valid bytes at `to`, and gives its end, or 0. */
  copyText(text: Utf8 | undefined, to: number, isCell = false): number {
    if (!text || text.end - text.start > MAX_MOVED_BYTES) return 0;
    return kernels.copyText(text.start, text.end, to, Number(isCell), Number(this.decodesEntities));
  }

  language(record: R): string {
    const value = this.layout.language?.read(record);
    return normaliseLanguage(stringOf(Array.isArray(value) ? value[0] : value));
  }

  time(record: R): number | undefined {
    const { timeMs, time } = this.layout;
    const given = wholeNumberIn(timeMs?.utf8?.(record)) ?? numberOf(timeMs?.read(record));
    if (given !== undefined) return given;
    const bytes = time?.utf8?.(record);
    return (bytes && usualTime(bytes)) ?? timeOf(time?.read(record));
  }

  followers(record: R): number | undefined {
    return numberOf(this.layout.followers?.read(record));
  }

  /** Nothing where only the text can tell. */
  isRetweet(record: R): boolean | undefined {
    return this.layout.isRetweet?.read(record) as boolean | undefined;
  }

  /** Whether the record holds its original's text, even an empty one. */
  statesOriginalText(record: R): boolean {
    return this.description?.original !== undefined && typeof this.layout.retweetedText?.read(record) === 'string';
  }

  /** Whether a retweet's own lists are those of its original. */
  hasWholeLists(_record: R): boolean {
    return !this.description?.original;
  }

  protected decoded(text: string): string {
    return this.decodesEntities ? decodeTwitterText(text) : text;
  }
}
