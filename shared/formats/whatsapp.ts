// The library whatsapp-chat-parser is not used, because it gets times wrong without a word: it guesses an unclear order
// of day and month, ignores marks such as 下午 for the afternoon, and builds dates in the machine's own zone.
import { MAX_RECORD_BYTES } from '../bytes/limits.ts';
import { forEachLine, lineBlocks, tooLongError } from '../bytes/lines.ts';
import { decide } from './columns/decide.ts';
import { PostReader } from './columns/post-reader.ts';
import { cellsOf } from './columns/post-table.ts';
import { type Cells, TableShape } from './columns/table-shape.ts';
import type { Exporter } from './exporters/exporter.ts';
import type { RecordSink, StreamFormat } from './format.ts';
import { linesOf } from './head.ts';
import type { ReadingOptions } from './options.ts';

const DAY = String.raw`(\d{1,4}[/.-] ?\d\d?[/.-] ?\d{1,4})\.?`;
const MORNING = String.raw`a\.?\s?m\.?|da manhã|da madrugada|vorm\.|ÖÖ|上午|早上|清晨|凌晨|오전|午前`;
const EVENING = String.raw`p\.?\s?m\.?|da tarde|da noite|nachm\.|ÖS|中午|下午|傍晚|晚上|오후|午後`;
const IS_EVENING = new RegExp(`^(?:${EVENING})$`, 'i');
const HALF = `${MORNING}|${EVENING}`;
const CLOCK = String.raw`(?:(?:à|às|um|klo|kl\.)\s)?(?:(${HALF})\s?)?(\d\d?[:.]\d\d(?:[:.]\d\d)?)(?:\s?(${HALF}))?`;
/** Android writes `date, time - `, and iOS `[date, time] `. */
const MESSAGE_START = new RegExp(String.raw`^[\u200e\u200f]?\[?${DAY},?\s${CLOCK}(?:\]|\s[-–])\s`, 'i');
/** With other words around its time, a message would pass for a further line of the one before. */
const UNKNOWN_START = new RegExp(
  String.raw`^[\u200e\u200f]?\[?${DAY}\D{1,12}\d\d?[:.]\d\d[^\]]{0,16}(?:\]|\s-)\s[^:]{1,80}: `,
);
/** A notice such as a change of the subject has a colon only inside quotation marks. */
const AUTHOR = /^([^"“„«\n]{1,80}?)\s?:(?:\s|$)/;
const DIRECTION_MARKS = /[\u200e\u200f\u202a-\u202e\u2066-\u2069]/g;
/** In the phone's language: `<Media omitted>`, `<attached: …>` or `<This message was edited>`. */
const APP_WORDS = /^<[^<>\n]+>$|(?:\u200e| )<\p{L}[^<>\n]* [^<>\n]+>$/u;
/** Android gives these no mark. */
const ANDROID_WORDS =
  /^[A-Z]{3}-\d{8}-WA\d+\.\w+ \(.+\)\n?|^(?:This message was deleted|You deleted this message|null)$/;
const SHOWN_NAME = /(?<=@\u2068)[^\u2069\n]+/g;
/** iOS puts this before its own words, and before the whole line too where they stand for a picture or the like. */
const IOS_MARK = '\u200e';
/** A chat shows the order of day and month within a month. Past this many messages, it is not waited for. */
const MAX_HELD_MESSAGES = 100_000;

const NAMES = ['time', 'author', 'text', 'notice', 'names'];
const WHATSAPP: Exporter = {
  name: 'WhatsApp',
  marks: [],
  mayBeAnonymous: true,
  isTextDecoded: true,
  fields: { time: 'time', handle: 'author', text: 'text', notice: 'notice', spelledNames: 'names' },
};

function cellsOfMessage(lines: string): string[] {
  const [start, day = '', halfBefore, clock, halfAfter] = MESSAGE_START.exec(lines)!;
  const half = halfBefore ?? halfAfter;
  const time = `${day.replaceAll(' ', '')} ${clock}${half ? (IS_EVENING.test(half) ? ' pm' : ' am') : ''}`;
  const [named, author] = AUTHOR.exec(lines.slice(start.length)) ?? [];
  const said = lines.slice(start.length + (named?.length ?? 0)).trimEnd();
  const isOfApp = said.startsWith(IOS_MARK);
  if (!author || (isOfApp && !lines.startsWith(IOS_MARK))) return [time, '', '', 'service message'];
  const text = isOfApp
    ? ''
    : said.replace(APP_WORDS, '').replace(ANDROID_WORDS, '').replace(DIRECTION_MARKS, '').trimEnd();
  return [
    time,
    author.replace(DIRECTION_MARKS, '').replace(/^~\s/, ''),
    text,
    '',
    said.match(SHOWN_NAME)?.join(' ') ?? '',
  ];
}

/** Holds messages back until one shows the order of day and month, so that all get their time. */
class Chat {
  private reader: PostReader<Cells> | undefined;
  private readonly held: [Cells, number][] = [];

  constructor(
    private readonly sink: RecordSink,
    private readonly options: ReadingOptions,
    private readonly file: string,
  ) {}

  add(lines: string, offset: number): void {
    const row = cellsOf(cellsOfMessage(lines));
    this.reader ??= this.readerFor(row);
    if (this.reader.isDateOrderOpen) this.reader.learnDateOrder(row);
    if (this.held.push([row, offset]) > MAX_HELD_MESSAGES || !this.reader.isDateOrderOpen) this.flush();
  }

  flush(): void {
    for (const [row, offset] of this.held.splice(0)) this.reader?.read(row, offset, this.sink);
  }

  private readerFor(first: Cells): PostReader<Cells> {
    const decided = decide(WHATSAPP, new TableShape(NAMES, [first]), this.options);
    const asJson = (row: Cells) =>
      JSON.stringify({ row: { time: row.cell(0), author: row.cell(1), text: row.cell(2) } });
    const reader = new PostReader({ ...decided, kind: 'table', asJson }, this.options, this.file);
    this.sink.source?.(reader.source);
    return reader;
  }
}

/** What "Export chat" writes. A message goes on until the next line that starts with a date. */
export const whatsApp: StreamFormat = {
  name: 'whatsapp',
  yields: 'post',
  recognises(head) {
    const lines = linesOf(head);
    // A log may start its lines in the same way, but with a level where a chat has an author.
    const authors = lines.filter((line) => MESSAGE_START.test(line)).flatMap((line) => cellsOfMessage(line)[1] || []);
    const isLog = authors.every((author) => /^(?:debug|info|warn(?:ing)?|error)\b/i.test(author));
    return MESSAGE_START.test(lines[0] ?? '') && !isLog;
  },
  async read(chunks, sink, options, head) {
    const chat = new Chat(sink, options, head.name);
    let [message, start] = ['', 0];
    for await (const { bytes, offset } of lineBlocks(chunks)) {
      forEachLine(bytes, (from, to) => {
        const line = bytes.toString('utf8', from, to);
        if (MESSAGE_START.test(line)) {
          if (message) chat.add(message, start);
          [message, start] = [line, offset + from];
        } else if (UNKNOWN_START.test(line)) {
          if (message) chat.add(message, start);
          message = '';
          sink.skip('malformed', offset + from, 'a time in no known form');
        } else if (!message) sink.skip('malformed', offset + from, 'no date at the start of a message');
        else if (offset + to - start > MAX_RECORD_BYTES) throw tooLongError('record', start);
        else message += `\n${line}`;
      });
    }
    if (message) chat.add(message, start);
    chat.flush();
  },
};
