import { isAscii, isUtf8 } from 'node:buffer';
import { MIB } from '../text/quantities.ts';
import type { Chunks } from './chunks.ts';
import { type Encoding, hasUtf8Mark, iconv, isUtf8Name, toUtf8, UTF8_MARK, withoutCutCharacter } from './encoding.ts';
import { LINE_FEED, type LineBlock } from './lines.ts';

const CARRIAGE_RETURN = 0x0d;
const CLOSING_BRACE = 0x7d;

/** Called whenever bytes had to be decoded on a guess. */
type OnGuess = () => void;

function isReady(bytes: Buffer, { name, basis }: Encoding): boolean {
  return basis === 'given' ? isUtf8Name(name) || isAscii(bytes) : isUtf8(bytes);
}

/** The same lines in UTF-8. One that changes length is a block of its own, so offsets stay those of the file. */
export function* utf8Blocks(block: LineBlock, encoding: Encoding, onGuess: OnGuess): Generator<LineBlock> {
  const { bytes, offset } = block;
  if (isReady(bytes, encoding)) return yield block;
  let readyFrom = 0;
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    end = bytes.indexOf(LINE_FEED, start) + 1 || bytes.length;
    const line = bytes.subarray(start, end);
    if (isReady(line, encoding)) continue;
    if (start > readyFrom) yield { bytes: bytes.subarray(readyFrom, start), offset: offset + readyFrom };
    // A last line that is cut inside a character says nothing about the encoding.
    if (encoding.basis === 'guessed' && !isUtf8(withoutCutCharacter(line))) onGuess();
    yield { bytes: toUtf8(line, encoding), offset: offset + start };
    readyFrom = end;
  }
  if (readyFrom < bytes.length) yield { bytes: bytes.subarray(readyFrom), offset: offset + readyFrom };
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

async function* mended(chunks: Chunks, encoding: Encoding, onGuess: OnGuess): Chunks {
  let carried = Buffer.alloc(0);
  let isFirst = true;
  const decode = (given: Buffer) => {
    const bytes = isFirst && hasUtf8Mark(given) ? given.subarray(UTF8_MARK.length) : given;
    isFirst = false;
    const decoded = toUtf8(bytes, encoding);
    if (decoded !== bytes && encoding.basis === 'guessed') onGuess();
    return decoded;
  };
  for await (const chunk of chunks) {
    const bytes = Buffer.concat([carried, chunk]);
    let end = Math.max(bytes.lastIndexOf(LINE_FEED), bytes.lastIndexOf(CLOSING_BRACE)) + 1;
    if (bytes.length - end > MIB) end = withoutCutCharacter(bytes).length;
    carried = bytes.subarray(end);
    if (end > 0) yield decode(bytes.subarray(0, end));
  }
  if (carried.length > 0) yield decode(carried);
}

/** A whole file in UTF-8, without its byte-order mark. The chunks that it gives may be kept. */
export function utf8Chunks(chunks: Chunks, encoding: Encoding, onGuess: OnGuess): Chunks {
  const isCertain = encoding.basis === 'wide' || encoding.basis === 'given';
  return isCertain ? decodedWhole(chunks, encoding.name) : mended(chunks, encoding, onGuess);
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
