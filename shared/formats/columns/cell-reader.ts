import type { Utf8 } from '../../records.ts';
import { normaliseLanguage, UNDETERMINED } from '../../text/language.ts';
import { Memo } from '../../text/memo.ts';
import { ifValid, isDigits, usualTime } from '../../text/span.ts';
import { TimeZone } from '../../text/time-zone.ts';
import { workspace } from '../../text/workspace.ts';
import type { Exporter } from '../exporters/exporter.ts';
import type { ReadingOptions } from '../options.ts';
import { decodeEntities } from '../posts/markup.ts';
import { type DateOrder, dateOrderOf, mayNeedDateOrder, parseDayAndClock, parseTime } from '../posts/time.ts';
import { numberOf, readsAsRetweet } from '../posts/values.ts';
import type { Column } from './column.ts';
import { FieldReader, type Reading, type Use } from './field-reader.ts';
import { exactId, isRoundedId, mayHaveLostDigits, ROUNDED_IDS } from './ids.ts';
import { languageIn } from './languages.ts';
import { boundedTextOf, cellText, isBareName, isSurelyFilled, isSurelyNotEmpty, NO_POST, textOf } from './values.ts';

const TRUE = /^(?:true|t|yes|y|1|1\.0|verdadero|wahr|vrai)$/i;
/** One true id in a thousand ends in 000, so this many in a row are no accident. */
const SUSPECT_IDS = 3;
const OTHER_ENTITY = /&(?!(?:amp|lt|gt);)#?\w+;/;
const LETTER_A = 0x41;

const languages = new Memo(1024, languageIn);

const NO_POST_STARTS = Buffer.from('0-fF');

/** True only for a cell that `string` gives as it is. */
function isPlain(cell: Utf8, use: Use): boolean {
  if (use === 'handle') return isBareName(cell);
  if (use === 'retweetedText') return isSurelyFilled(cell);
  const first = workspace.bytes[cell.start]!;
  if (use !== 'id' && cell.end - cell.start <= 'false.0'.length && NO_POST_STARTS.includes(first)) return false;
  return isDigits(cell) || (first >= LETTER_A && isBareName(cell) && isSurelyNotEmpty(cell));
}

/** A date with dots always has its day first, which says nothing of those with slashes. */
function orderShownBy(date: string): DateOrder | undefined {
  const order = mayNeedDateOrder(date) ? dateOrderOf(date) : undefined;
  return order === 'either' ? undefined : order;
}

/** Says what is wrong with a column, and with which value. */
export type Complain = (message: string, example: string | undefined) => void;

/** Makes ids, times and languages of the values in one file's columns, and complains once of each kind of fault. */
export class CellReader<R> extends FieldReader<R> {
  /** Set while dates such as 01/02/2024 wait for a later record to show whether the day comes first. */
  isDateOrderOpen: boolean;
  private dateOrder: DateOrder | undefined;
  private readonly isDateOrderGiven: boolean;
  readonly zone: TimeZone | undefined;

  constructor(
    reading: Reading<R>,
    readonly exporter: Exporter | undefined,
    private readonly options: ReadingOptions,
    private readonly sample: readonly R[],
    private readonly complain: Complain,
    /** Sees every text that may hold an escape, since `copyText` gives no bytes of those. */
    private readonly onText?: (column: Column<R>, cell: string) => void,
  ) {
    super(reading, exporter, options.classicText === true);
    const { layout } = reading;
    const dates = this.sampleOf(layout.time);
    this.dateOrder = options.dateOrder ?? exporter?.dateOrder ?? dates.map(orderShownBy).find(Boolean);
    this.isDateOrderGiven = options.dateOrder !== undefined;
    this.zone = options.inputTimezone ? new TimeZone(options.inputTimezone) : undefined;
    this.isDateOrderOpen = !this.dateOrder && dates.some(mayNeedDateOrder);
    this.checkForLostDigits(layout.id);
    this.checkForLostDigits(layout.userId);
  }

  cell(column: Column<R> | undefined, record: R): string | undefined {
    return cellText(column?.read(record));
  }

  /** Why a record is incomplete. A field that has no column is not lacking. */
  lackOf(record: R): string | undefined {
    const { id, userId, handle } = this.layout;
    if (!isSurelyFilled(id?.utf8?.(record)) && this.cell(id, record) === '') return 'no id';
    if (isSurelyFilled((userId ?? handle)?.utf8?.(record))) return undefined;
    const userIdCell = this.cell(userId, record);
    return !userIdCell && (this.handle(record) ?? userIdCell) === '' ? 'no author' : undefined;
  }

  /** An account may well be called "None", so no word is taken for an empty cell. */
  private handle(record: R): string | undefined {
    const value = this.layout.handle?.read(record);
    const name = value === undefined ? undefined : textOf(value).trim();
    return name?.startsWith('@') ? name.slice(1) : name;
  }

  override string(column: Column<R> | undefined, record: R, use: Use): string {
    if (use === 'handle') return this.handle(record) ?? '';
    const cell = this.cell(column, record);
    if (!cell || use === 'retweetedText') return cell ? this.text(column, record) : '';
    if (use !== 'id' && NO_POST.test(cell)) return '';
    return use === 'retweetedHandle' ? cell.replace(/^@/, '') : this.id(cell);
  }

  override bytes(column: Column<R> | undefined, record: R, use: Use): Utf8 | undefined {
    const cell = column?.utf8?.(record);
    return cell && isPlain(cell, use) ? ifValid(cell) : undefined;
  }

  override text(column: Column<R> | undefined, record: R): string {
    const given = boundedTextOf(column?.read(record));
    if (column) this.onText?.(column, given);
    return this.decoded(given.includes('\r') ? given.replace(/\r+\n/g, '\n') : given);
  }

  override copyText(text: Utf8 | undefined, to: number): number {
    return super.copyText(text, to, true);
  }

  /** A table may have passed through a web page, and so have more entities than Twitter's three. */
  protected override decoded(text: string): string {
    return this.decodesEntities && OTHER_ENTITY.test(text) ? decodeEntities(text) : super.decoded(text);
  }

  override followers(record: R): number | undefined {
    return numberOf(this.cell(this.layout.followers, record));
  }

  override isRetweet(record: R): boolean | undefined {
    const { isRetweet, retweetedId, retweetedHandle } = this.layout;
    const flag = this.cell(isRetweet, record);
    if (flag) return TRUE.test(flag);
    if (this.namesPost(retweetedId, record) || this.namesPost(retweetedHandle, record)) return true;
    // An exporter that marks its retweets leaves a typed "RT @" an original, as the platform does.
    return this.exporter && retweetedId ? false : undefined;
  }

  /** An empty cell says nothing. */
  override statesOriginalText(): boolean {
    return false;
  }

  /** Without the original's text, even such an exporter's lists are cut short with the retweet's. */
  override hasWholeLists(record: R): boolean {
    const { text, retweetedText } = this.layout;
    if (!this.exporter?.retweetsHaveWholeLists) return false;
    return retweetedText !== undefined || !readsAsRetweet(this.text(text, record));
  }

  private namesPost(column: Column<R> | undefined, record: R): boolean {
    const cell = this.cell(column, record);
    return Boolean(cell && !NO_POST.test(cell));
  }

  private id(cell: string): string {
    if (/^\d+$/.test(cell)) return cell;
    const id = exactId(cell);
    if (!isRoundedId(id)) return id;
    const message = `${ROUNDED_IDS}; they are left out, and users are told apart by name where there is one`;
    this.complainOf('id', message, (each) => isRoundedId(exactId(each)));
    return '';
  }

  override language(record: R): string {
    const column = this.layout.language;
    if (!column) return UNDETERMINED;
    const code = column.utf8?.(record);
    const language = code ? languages.of(code) : languageIn(column.read(record));
    if (language) return language;
    this.complainOf('language', 'a language is not known, so --lang cannot select it', (each) => !languageIn(each));
    const given = normaliseLanguage(textOf(column.read(record)));
    // In a row whose cells have slipped, this may be a name.
    return this.options.pseudonymise && !/^[a-z]{2,3}$/.test(given) ? UNDETERMINED : given;
  }

  override time(record: R): number | undefined {
    const stored = this.layout.timeOfDay || this.zone ? undefined : this.layout.time?.utf8?.(record);
    return (stored && usualTime(stored)) ?? this.parsedTime(record);
  }

  private parsedTime(record: R): number | undefined {
    const value = this.layout.time?.read(record);
    if (value instanceof Date && !this.layout.timeOfDay && value.getTime() > 0) return value.getTime();
    const day = cellText(value);
    if (!day) return undefined;
    const timeOfDay = this.cell(this.layout.timeOfDay, record);
    const parse = (order?: DateOrder) =>
      timeOfDay ? parseDayAndClock(day, timeOfDay, order, this.zone) : parseTime(day, order, this.zone);
    const timeMs = parse(this.isDateOrderGiven || mayNeedDateOrder(day) ? this.dateOrder : undefined);
    if (timeMs !== undefined) return timeMs;
    const inOtherOrder = this.isDateOrderGiven ? undefined : parse();
    if (inOtherOrder !== undefined) {
      const message = `some dates have the day first and some the month; unclear ones were read as ${this.dateOrder}`;
      this.complainOf('time', `${message}, so some may be wrong (--date-order says which)`, () => false);
      return inOtherOrder;
    }
    const isAmbiguous = !this.dateOrder && dateOrderOf(day) === 'either';
    const why = isAmbiguous ? 'could have the day or the month first (--date-order says which)' : 'is in no known form';
    this.complainOf('time', `a date ${why}, so its post has no time`, (each) => !parseTime(each, this.dateOrder));
    return undefined;
  }

  /** Lets a record past the sample settle the order, for itself and those after it. */
  learnDateOrder(record: R): void {
    const order = orderShownBy(this.cell(this.layout.time, record) ?? '');
    if (!order) return;
    this.dateOrder = order;
    this.isDateOrderOpen = false;
  }

  private sampleOf(column: Column<R> | undefined): string[] {
    return column ? this.sample.flatMap((record) => this.cell(column, record) || []) : [];
  }

  private checkForLostDigits(column: Column<R> | undefined): void {
    const ids = [...new Set(this.sampleOf(column).map(exactId))].filter((id) => id.length > 17);
    const isRunEnd = (_: string, at: number) =>
      at >= SUSPECT_IDS - 1 && ids.slice(at + 1 - SUSPECT_IDS, at + 1).every(mayHaveLostDigits);
    const suspect = ids.find(isRunEnd);
    if (suspect) this.complain(`${ROUNDED_IDS}, it seems; two of them may now count as one`, suspect);
  }

  private readonly complaints = new Set<string>();

  /** The example comes from the sample, so that every range of a file words the complaint alike. */
  private complainOf(role: 'id' | 'time' | 'language', message: string, isExample: (cell: string) => boolean): void {
    if (this.complaints.has(message)) return;
    this.complaints.add(message);
    const { id, userId, retweetedId, retweetedUserId } = this.layout;
    const columns = role === 'id' ? [id, userId, retweetedId, retweetedUserId] : [this.layout[role]];
    this.complain(message, columns.flatMap((column) => this.sampleOf(column)).find(isExample));
  }
}
