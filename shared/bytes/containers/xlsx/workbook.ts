import { posix } from 'node:path';
import { InputError } from '../../../errors.ts';
import { MIB } from '../../../text/quantities.ts';
import { MAX_WHOLE_FILE_BYTES } from '../../limits.ts';
import type { Member } from '../member.ts';
import { localName, parseXml, RichText, type XmlHandler } from './xml.ts';

/** About what a short string takes in memory besides its characters. */
const STRING_OVERHEAD_BYTES = 32;

/** ECMA-376 part 1, 18.8.30: the built-in formats for dates and times, the East Asian ones included. */
function isBuiltInDate(id: number): boolean {
  return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58);
}

/** Quoted text, escaped characters and colours in brackets can hold the same letters as a date. */
function isDateCode(code: string): boolean {
  return /[dmyhs]/i.test(code.replace(/"[^"]*"|[\\_*].|\[[^\]]*\]/g, ''));
}

/** What the cells of every sheet refer to. */
export class Workbook {
  readonly strings: string[] = [];
  /** For each style, whether it shows a number as a date. A date is stored as a plain number of days. */
  readonly isDateStyle: boolean[] = [];
  countsFrom1904 = false;
  private readonly sheetNames = new Map<string, string>();
  private readonly relationIds = new Map<string, string>();

  /** The name of the sheet that is stored at this path, if it is one. */
  sheetAt(path: string): string | undefined {
    return this.sheetNames.get(this.relationIds.get(path) ?? '');
  }

  /** Takes what it needs from one file of the archive. */
  async read({ name, chunks }: Member): Promise<void> {
    const handler = this.handlerFor(name.toLowerCase());
    if (handler) await parseXml(chunks, handler);
  }

  private handlerFor(path: string): XmlHandler | undefined {
    if (path === 'xl/workbook.bin') throw new InputError('is a binary Excel workbook; save it as .xlsx or CSV');
    if (path === 'xl/workbook.xml') return this.sheetList();
    if (path === 'xl/_rels/workbook.xml.rels') return this.relations();
    if (path === 'xl/styles.xml') return this.styles();
    return path === 'xl/sharedstrings.xml' ? this.sharedStrings() : undefined;
  }

  private sheetList(): XmlHandler {
    return {
      open: (name, attributes) => {
        // Excel adds an `x15:workbookPr`, which says nothing of dates.
        if (name === 'workbookPr') this.countsFrom1904 ||= ['1', 'true'].includes(attributes.date1904 ?? '');
        const [, id] = Object.entries(attributes).find(([key]) => localName(key) === 'id') ?? [];
        if (name === 'sheet' && id) this.sheetNames.set(id, attributes.name ?? id);
      },
    };
  }

  private relations(): XmlHandler {
    return {
      open: (_, { Id, Type, Target }) => {
        if (Id && Target && Type?.endsWith('/worksheet'))
          this.relationIds.set(posix.resolve('/xl', Target).slice(1), Id);
      },
    };
  }

  private styles(): XmlHandler {
    const codes = new Map<string | undefined, string | undefined>();
    let isInCellStyles = false;
    return {
      open: (name, { numFmtId, formatCode }) => {
        if (name === 'numFmt') codes.set(numFmtId, formatCode);
        if (name === 'cellXfs') isInCellStyles = true;
        if (name !== 'xf' || !isInCellStyles) return;
        const code = codes.get(numFmtId);
        this.isDateStyle.push(code ? isDateCode(code) : isBuiltInDate(Number(numFmtId)));
      },
      close(name) {
        if (name === 'cellXfs') isInCellStyles = false;
      },
    };
  }

  private sharedStrings(): XmlHandler {
    const rich = new RichText();
    let bytes = 0;
    const weigh = (more: number) => {
      bytes += more;
      if (bytes > MAX_WHOLE_FILE_BYTES)
        throw new InputError(`holds more text than the limit of ${MAX_WHOLE_FILE_BYTES / MIB} MiB; save it as CSV`);
    };
    return {
      open: (name) => rich.open(name),
      text(text) {
        weigh(text.length);
        rich.text(text);
      },
      close: (name) => {
        rich.close(name);
        if (name !== 'si') return;
        weigh(STRING_OVERHEAD_BYTES);
        this.strings.push(rich.take());
      },
    };
  }
}
