import { DAY_MS } from '../../../text/time-zone.ts';
import type { Chunks } from '../../chunks.ts';
import { damagedError } from '../byte-reader.ts';
import type { Workbook } from './workbook.ts';
import { type Attributes, parseInSteps, RichText, unescaped, type XmlHandler } from './xml.ts';

const EPOCH_1900_MS = Date.UTC(1899, 11, 30);
const EPOCH_1904_MS = Date.UTC(1904, 0, 1);
/** Excel's last day, in the year 9999. */
const MAX_DAYS = 2_958_466;
const MAX_COLUMNS = 16_384;

/** `A1` is in column 0, and `AB7` in column 27. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) column = column * 26 + reference.charCodeAt(at) - 64;
  return column - 1;
}

/** A workbook has no time zones, so the text names none. A number below 1 is a time of day. */
function dateText(days: number, { countsFrom1904 }: Workbook): string {
  const iso = new Date((countsFrom1904 ? EPOCH_1904_MS : EPOCH_1900_MS) + Math.round(days * DAY_MS)).toISOString();
  return (days < 1 ? iso.slice(11, -1) : iso.slice(0, -1).replace('T', ' ')).replace('.000', '');
}

class RowReader implements XmlHandler {
  /** The finished rows that hold anything. An empty cell is a hole. */
  readonly rows: string[][] = [];
  private row: string[] = [];
  private column = -1;
  private cell: Attributes = {};
  private element = '';
  private value = '';
  private formula = '';
  private readonly inline = new RichText();

  constructor(private readonly workbook: Workbook) {}

  open(name: string, attributes: Attributes): void {
    this.element = name;
    this.inline.open(name);
    if (name !== 'c') return;
    this.column = attributes.r ? columnOf(attributes.r) : this.column + 1;
    if (!(this.column >= 0 && this.column < MAX_COLUMNS)) throw damagedError('Excel');
    this.cell = attributes;
    this.value = '';
    this.formula = '';
  }

  text(text: string): void {
    if (this.element === 'v') this.value += text;
    else if (this.element === 'f') this.formula += text;
    else this.inline.text(text);
  }

  close(name: string): void {
    this.element = '';
    this.inline.close(name);
    const text = name === 'c' && this.cellText();
    if (text) this.row[this.column] = text;
    if (name !== 'row') return;
    if (this.row.length > 0) this.rows.push(this.row);
    this.row = [];
    this.column = -1;
  }

  private cellText(): string {
    const { value, formula, workbook } = this;
    const { t: type, s: style = 0 } = this.cell;
    if (type === 'inlineStr') return this.inline.take();
    // A post that starts with "=" is taken for a formula when it is saved, and an error such as #NAME? is no hashtag.
    if (type === 'e' || value === '') return formula && `=${formula}`;
    if (type === 'b') return String(value === '1');
    if (type === 'str' || type === 'd') return unescaped(value);
    if (type === 's') {
      const text = workbook.strings[Number(value)];
      if (text === undefined) throw damagedError('Excel');
      return text;
    }
    const days = workbook.isDateStyle[Number(style)] ? Number(value) : Number.NaN;
    // Any other number stays as it is written, so an id loses no more digits than Excel has already taken.
    return days >= 0 && days < MAX_DAYS ? dateText(days, workbook) : value;
  }
}

export async function* rowsOf(sheet: Chunks, workbook: Workbook): AsyncGenerator<string[]> {
  const reader = new RowReader(workbook);
  for await (const _ of parseInSteps(sheet, reader)) yield* reader.rows.splice(0);
}
