import type { RecordSink } from '../format.ts';
import type { ReadingOptions } from '../options.ts';
import { PlainPost } from '../posts/plain-post.ts';
import { type DateOrder, dateOrderOf, parseTime } from '../posts/time.ts';
import { decodeTwitterText, numberOf, readsAsRetweet, retweetedIn } from '../posts/values.ts';
import { type Columns, findColumns, missingColumnOf, type Role } from './columns.ts';
import { exactId, isRoundedId, mayHaveLostDigits, ROUNDED_IDS } from './ids.ts';

/** How R, pandas and databases write an empty cell. */
const NO_VALUE = /^(?:NA|N\/A|NaN|nan|None|null|NULL|\\N)$/;
const LANGUAGE_CODE = /^[a-z]{2,3}(?:[-_].*)?$/i;
const TRUE = /^(?:true|t|yes|1|1\.0|verdadero|wahr|vrai)$/i;
/** One true id in a thousand ends in 000, so this many in a row are no accident. */
const SUSPECT_IDS = 3;

/** Turns the rows of one table into posts. */
export class RowReader {
  readonly missingColumn: string | undefined;
  private readonly columns: Columns;
  private dateOrder: DateOrder | undefined;
  private readonly warned = new Set<string>();
  private readonly suspectIds = { id: new Set<string>(), userId: new Set<string>() };

  /** Without a `file`, warnings quote no value, so that those of many readers come out as one. */
  constructor(
    private readonly header: readonly string[],
    private readonly sink: RecordSink,
    private readonly options: ReadingOptions,
    private readonly file?: string,
  ) {
    this.columns = findColumns(header, options);
    this.missingColumn = missingColumnOf(this.columns, options);
    this.dateOrder = options.dateOrder;
  }

  /** Lets a row ahead settle whether 01/02 is in January or February. */
  preview(cells: readonly string[]): void {
    const order = dateOrderOf(this.cell(cells, 'time') ?? '');
    if (order !== 'either') this.dateOrder ??= order;
  }

  read(cells: readonly string[], offset: number, original?: () => string): void {
    const given = cells[this.columns.text ?? -1]?.replace(/\r+\n/g, '\n');
    const handle = cells[this.columns.handle ?? -1]?.trim().replace(/^@/, '');
    const [id, userId] = [this.cell(cells, 'id'), this.cell(cells, 'userId')];
    const lacking = (id === '' && 'no id') || ((userId ?? handle) === '' && !handle && 'no author');
    if (lacking || given === undefined) {
      this.sink.skip('incomplete', offset, lacking || 'no text');
      return;
    }
    const text = this.options.classicText ? given : decodeTwitterText(given);
    const flag = this.cell(cells, 'isRetweet');
    const retweetedId = this.cell(cells, 'retweetedId');
    const isRetweet = flag ? TRUE.test(flag) : Boolean(retweetedId) || readsAsRetweet(text);
    const post = new PlainPost({
      id: this.id(id, 'id'),
      text,
      userId: this.id(userId, 'userId') || handle,
      handle,
      userName: cells[this.columns.userName ?? -1],
      language: this.language(cells),
      timeMs: this.time(cells),
      followersCount: numberOf(this.cell(cells, 'followers')),
      isRetweet,
      retweeted: isRetweet
        ? retweetedIn(text, this.id(retweetedId), this.id(this.cell(cells, 'retweetedUserId')))
        : undefined,
      original: original ?? (() => this.asJson(cells)),
    });
    this.sink.record(post, offset);
  }

  private asJson(cells: readonly string[]): string {
    return JSON.stringify({ row: Object.fromEntries(this.header.map((name, at) => [name, cells[at]])) });
  }

  /** Nothing if the table has no such column. */
  private cell(cells: readonly string[], role: Role): string | undefined {
    const value = cells[this.columns[role] ?? -1]?.trim();
    return value && NO_VALUE.test(value) ? '' : value;
  }

  private id(cell: string | undefined, role?: 'id' | 'userId'): string {
    if (!cell) return '';
    const id = exactId(cell);
    if (isRoundedId(id)) {
      this.warn(`${ROUNDED_IDS}; they are left out, and users are told apart by name where there is one`, id);
      return '';
    }
    const suspects = role && id.length > 17 ? this.suspectIds[role] : undefined;
    if (!mayHaveLostDigits(id)) suspects?.clear();
    else if (suspects && suspects.size < SUSPECT_IDS && suspects.add(id).size === SUSPECT_IDS)
      this.warn(`${ROUNDED_IDS}, it seems; two of them may now count as one`, id);
    return id;
  }

  private language(cells: readonly string[]): string | undefined {
    const language = this.cell(cells, 'language');
    if (language && !LANGUAGE_CODE.test(language))
      this.warn('a language is no code like en, so --lang cannot select it', language);
    return language;
  }

  private time(cells: readonly string[]): number | undefined {
    const day = this.cell(cells, 'time');
    if (!day) return undefined;
    const timeOfDay = this.cell(cells, 'timeOfDay');
    const order = dateOrderOf(day);
    if (order !== 'either') this.dateOrder ??= order;
    const timeMs =
      (timeOfDay ? parseTime(`${day} ${timeOfDay}`, this.dateOrder) : undefined) ?? parseTime(day, this.dateOrder);
    if (timeMs !== undefined) return timeMs;
    const why =
      order === 'either' ? 'could have the day or the month first (--date-order says which)' : 'is in no known form';
    this.warn(`a date ${why}, so its post has no time`, day);
    return undefined;
  }

  private warn(message: string, example: string): void {
    if (this.warned.has(message)) return;
    this.warned.add(message);
    this.sink.warn?.(
      this.file ? `${this.file}: ${message}; the first is "${example.slice(0, 40)}"` : `rows in JSON: ${message}`,
    );
  }
}
