import type { Utf8 } from '../../records.ts';
import { normaliseLanguage, UNDETERMINED } from '../../text/language.ts';
import { Memo } from '../../text/memo.ts';
import { ifValid, isDigits, MAX_MOVED_BYTES, usualTime } from '../../text/span.ts';
import { kernels, workspace } from '../../text/workspace.ts';
import type { Exporter, Role } from '../exporters/exporter.ts';
import type { ReadingOptions } from '../options.ts';
import { type DateOrder, dateOrderOf, mayNeedDateOrder, parseTime } from '../posts/time.ts';
import { decodeTwitterText } from '../posts/values.ts';
import type { Column } from './column.ts';
import { exactId, isRoundedId, mayHaveLostDigits, ROUNDED_IDS } from './ids.ts';
import { languageIn } from './languages.ts';
import type { Layout } from './layout.ts';
import { boundedTextOf, isBareName, isEmpty, isSurelyFilled, isSurelyNotEmpty, textOf } from './values.ts';

/** One true id in a thousand ends in 000, so this many in a row are no accident. */
const SUSPECT_IDS = 3;
const LETTER_A = 0x41;

const languages = new Memo(1024, languageIn);

function cellText(value: unknown): string | undefined {
  if (value === undefined) return undefined;
  const text = textOf(value).trim();
  return isEmpty(text) ? '' : text;
}

/** Says what is wrong with a column, and with which value. */
export type Complain = (message: string, example: string | undefined) => void;

/** Makes ids, times and languages of the values in one file's columns, and complains once of each kind of fault. */
export class FieldReader<R> {
  /** Set while dates such as 01/02/2024 wait for a later record to show whether the day comes first. */
  isDateOrderOpen: boolean;
  private dateOrder: DateOrder | undefined;
  readonly decodesEntities: boolean;

  constructor(
    readonly layout: Layout<R>,
    readonly exporter: Exporter | undefined,
    readonly options: ReadingOptions,
    private readonly sample: readonly R[],
    private readonly complain: Complain,
  ) {
    const dates = this.sampleOf(layout.time);
    this.dateOrder =
      options.dateOrder ??
      exporter?.dateOrder ??
      (dates.map(dateOrderOf).find((order) => order && order !== 'either') as DateOrder | undefined);
    this.isDateOrderOpen = !this.dateOrder && dates.some(mayNeedDateOrder);
    this.decodesEntities = !options.classicText && !exporter?.isTextDecoded;
    this.checkForLostDigits(layout.id);
    this.checkForLostDigits(layout.userId);
  }

  /** Empty for `NA` and the like, and nothing if there is no such column. */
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
  handle(record: R): string | undefined {
    const value = this.layout.handle?.read(record);
    const name = value === undefined ? undefined : textOf(value).trim();
    return name?.startsWith('@') ? name.slice(1) : name;
  }

  text(role: 'text' | 'retweetedText', record: R): string {
    const given = boundedTextOf(this.layout[role]?.read(record));
    const text = given.includes('\r') ? given.replace(/\r+\n/g, '\n') : given;
    return this.decodesEntities ? decodeTwitterText(text) : text;
  }

  id(role: Role, cell: string | undefined): string {
    if (!cell || /^\d+$/.test(cell)) return cell ?? '';
    const id = exactId(cell);
    if (!isRoundedId(id)) return id;
    const message = `${ROUNDED_IDS}; they are left out, and users are told apart by name where there is one`;
    this.complainOf(role, message, (each) => isRoundedId(exactId(each)));
    return '';
  }

  // These give the bytes of what `id`, `handle` and `text` give, where the cell shows that at a glance.

  idBytes(column: Column<R> | undefined, record: R): Utf8 | undefined {
    const cell = column?.utf8?.(record);
    if (!cell || isDigits(cell)) return cell;
    const startsWithLetter = workspace.bytes[cell.start]! >= LETTER_A;
    return startsWithLetter && isBareName(cell) && isSurelyNotEmpty(cell) ? ifValid(cell) : undefined;
  }

  handleBytes(column: Column<R> | undefined, record: R): Utf8 | undefined {
    const cell = column?.utf8?.(record);
    return cell && isBareName(cell) ? ifValid(cell) : undefined;
  }

  /** Writes the text at `to`, and gives its end, or 0. */
  copyText(column: Column<R> | undefined, record: R, to: number): number {
    const cell = ifValid(column?.utf8?.(record));
    if (!cell || cell.end - cell.start > MAX_MOVED_BYTES) return 0;
    return kernels.copyText(cell.start, cell.end, to, 1, Number(this.decodesEntities));
  }

  language(record: R): string {
    const column = this.layout.language;
    if (!column) return UNDETERMINED;
    const code = column.utf8?.(record);
    const language = code ? languages.of(code) : languageIn(column.read(record));
    if (language) return language;
    this.complainOf('language', 'a language is not known, so --lang cannot select it', (each) => !languageIn(each));
    return normaliseLanguage(textOf(column.read(record)));
  }

  time(record: R): number | undefined {
    const stored = this.layout.timeOfDay ? undefined : this.layout.time?.utf8?.(record);
    return (stored && usualTime(stored)) ?? this.parsedTime(record);
  }

  private parsedTime(record: R): number | undefined {
    const value = this.layout.time?.read(record);
    if (value instanceof Date && !this.layout.timeOfDay && value.getTime() > 0) return value.getTime();
    const day = cellText(value);
    if (!day) return undefined;
    const timeOfDay = this.cell(this.layout.timeOfDay, record);
    const timeMs =
      (timeOfDay ? parseTime(`${day} ${timeOfDay}`, this.dateOrder) : undefined) ?? parseTime(day, this.dateOrder);
    if (timeMs !== undefined) return timeMs;
    const isAmbiguous = !this.dateOrder && dateOrderOf(day) === 'either';
    const why = isAmbiguous ? 'could have the day or the month first (--date-order says which)' : 'is in no known form';
    this.complainOf('time', `a date ${why}, so its post has no time`, (each) => !parseTime(each, this.dateOrder));
    return undefined;
  }

  /** Lets a record past the sample settle the order, for itself and those after it. */
  learnDateOrder(record: R): void {
    const order = dateOrderOf(this.cell(this.layout.time, record) ?? '');
    if (!order || order === 'either') return;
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
  private complainOf(role: Role, message: string, isExample: (cell: string) => boolean): void {
    if (this.complaints.has(message)) return;
    this.complaints.add(message);
    const { id, userId, retweetedId, retweetedUserId } = this.layout;
    const columns =
      role === 'time' || role === 'language' ? [this.layout[role]] : [id, userId, retweetedId, retweetedUserId];
    this.complain(message, columns.flatMap((column) => this.sampleOf(column)).find(isExample));
  }
}
