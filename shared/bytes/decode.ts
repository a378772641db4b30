import { isAscii, isUtf8 } from 'node:buffer';
import { MIB } from '../text/quantities.ts';
import type { Chunks } from './chunks.ts';
import { type Encoding, hasUtf8Mark, iconv, isUtf8Name, toUtf8, UTF8_MARK, withoutCutCharacter } from './encoding.ts';
import { LINE_FEED, type LineBlock } from './lines.ts';

const CARRIAGE_RETURN = 0x0d;
const CLOSING_BRACE = 0x7d;

function isReady(bytes: Buffer, { name, basis }: Encoding): boolean {
  return basis === 'given' ? isUtf8Name(name) || isAscii(bytes) : isUtf8(bytes);
}

export function withoutMark(block: LineBlock): LineBlock {
  const { bytes, offset } = block;
  return offset === 0 && hasUtf8Mark(bytes)
    ? { bytes: bytes.subarray(UTF8_MARK.length), offset: UTF8_MARK.length }
    : block;
}

async function* decodedWhole(chunks: Chunks, name: string): Chunks {
  const decoder = iconv().getDecoder(name as Parameters<ReturnType<typeof iconv>['getDecoder']>[0]);
  let held = '';
  for await (const chunk of chunks) {
    const text = held + decoder.write(Buffer.from(chunk));
    // Half of a surrogate pair has no UTF-8.
    held = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
    yield Buffer.from(held ? text.slice(0, -1) : text);
  }
  yield Buffer.from(held + (decoder.end() ?? ''));
}

/** Turns one file's bytes into UTF-8. */
export class Utf8Decoder {
  private guess: 'none' | 'made' | 'taken' = 'none';

  constructor(readonly encoding: Encoding) {
    if (encoding.isDetected) this.guess = 'made';
  }

  /** True once: at the first call after some bytes had to be decoded on a guess. */
  takeFirstGuess(): boolean {
    if (this.guess !== 'made') return false;
    this.guess = 'taken';
    return true;
  }

  /** The same lines in UTF-8. One that changes length is a block of its own, so offsets stay those of the file. */
  *blocks(block: LineBlock): Generator<LineBlock> {
    const { encoding } = this;
    const { bytes, offset } = block;
    if (isReady(bytes, encoding)) return yield block;
    let readyFrom = 0;
    for (let start = 0, end = 0; start < bytes.length; start = end) {
      end = bytes.indexOf(LINE_FEED, start) + 1 || bytes.length;
      const line = bytes.subarray(start, end);
      if (isReady(line, encoding)) continue;
      if (start > readyFrom) yield { bytes: bytes.subarray(readyFrom, start), offset: offset + readyFrom };
      // A last line that is cut inside a character says nothing about the encoding.
      if (!isUtf8(withoutCutCharacter(line))) this.noteRecoding();
      yield { bytes: toUtf8(line, encoding), offset: offset + start };
      readyFrom = end;
    }
    if (readyFrom < bytes.length) yield { bytes: bytes.subarray(readyFrom), offset: offset + readyFrom };
  }

  /** A whole file in UTF-8, without its byte-order mark. The chunks that it gives may be kept. */
  chunks(chunks: Chunks): Chunks {
    const { basis, name } = this.encoding;
    return basis === 'wide' || basis === 'given' ? decodedWhole(chunks, name) : this.mended(chunks);
  }

  /** Cuts the chunks where a line or a JSON object ends, and recodes only what is not UTF-8 already. */
  private async *mended(chunks: Chunks): Chunks {
    let carried = Buffer.alloc(0);
    let isFirst = true;
    for await (const chunk of chunks) {
      const bytes = Buffer.concat([carried, chunk]);
      let end = Math.max(bytes.lastIndexOf(LINE_FEED), bytes.lastIndexOf(CLOSING_BRACE)) + 1;
      if (bytes.length - end > MIB) end = withoutCutCharacter(bytes).length;
      carried = bytes.subarray(end);
      if (end === 0) continue;
      yield this.mend(bytes.subarray(0, end), isFirst);
      isFirst = false;
    }
    if (carried.length > 0) yield this.mend(carried, isFirst);
  }

  private mend(given: Buffer, isFirst: boolean): Buffer {
    const bytes = isFirst && hasUtf8Mark(given) ? given.subarray(UTF8_MARK.length) : given;
    const decoded = toUtf8(bytes, this.encoding);
    if (decoded !== bytes) this.noteRecoding();
    return decoded;
  }

  private noteRecoding(): void {
    if (this.encoding.basis === 'guessed' && this.guess === 'none') this.guess = 'made';
  }
}

/** Whether lines end in CR alone, as Excel for Mac writes them. Its cells can still hold a LF. */
export function hasCrLineEnds(head: Buffer): boolean {
  const first = head.indexOf(CARRIAGE_RETURN);
  if (first < 0 || head[first + 1] === LINE_FEED || head.subarray(0, first).includes(LINE_FEED)) return false;
  const text = head.toString('latin1');
  return text.split(/\r[^\r\n]/).length > text.split('\n').length;
}

export async function* withLineFeeds(chunks: Chunks): Chunks {
  for await (const chunk of chunks) yield Buffer.from(chunk.toString('latin1').replaceAll('\r', '\n'), 'latin1');
}
