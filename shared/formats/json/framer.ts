import { MAX_JSON_DEPTH, MAX_RECORD_BYTES } from '../../bytes/limits.ts';
import { LINE_FEED, tooLongError } from '../../bytes/lines.ts';
import { InputError } from '../../errors.ts';

const [QUOTE, BACKSLASH, COMMA, SPACE] = [0x22, 0x5c, 0x2c, 0x20];
const [OPEN_BRACKET, CLOSE_BRACKET, OPEN_BRACE, CLOSE_BRACE] = [0x5b, 0x5d, 0x7b, 0x7d];

/** The bytes that can end a string or a record. Most others are passed in a tight loop. */
const IS_MARK = Uint8Array.from({ length: 256 }, (_, byte) => Number('"\\\n[]{}'.includes(String.fromCharCode(byte))));

/** Bytes `[start, end)` of `block`, which begin at `offset` in the file. */
export interface Frame {
  block: Buffer;
  start: number;
  end: number;
  offset: number;
}

export function tooDeepError(offset: number): InputError {
  return new InputError(`the record at byte ${offset} is nested more than the limit of ${MAX_JSON_DEPTH} levels deep`);
}

/** Stops at the chunk's last byte, whatever that is. */
function nextMark(chunk: Buffer, from: number): number {
  const marks = IS_MARK;
  const last = chunk.length - 1;
  let at = from;
  while (at < last && marks[chunk[at]!] === 0) at++;
  return at;
}

/**
 * Finds the records in JSON that does not keep to lines: the values at the top, and the elements of
 * arrays at the top. It follows only strings and brackets, and leaves it to the parser to find faults.
 */
export class JsonFramer {
  /** How many values at the top have ended, an array counting as one. */
  finishedValues = 0;
  private arrayDepth = 0;
  private depth = 0;
  private isInString = false;
  private isEscaped = false;
  /** Where in the file the unfinished record starts, and its bytes from earlier chunks. */
  private recordOffset = -1;
  private held: Buffer[] = [];

  constructor(private offset = 0) {}

  get isInArray(): boolean {
    return this.arrayDepth > 0;
  }

  /** The records that end in this chunk, which must not change afterwards. */
  push(chunk: Buffer): Frame[] {
    const frames: Frame[] = [];
    for (let at = 0; at < chunk.length; ) {
      if (this.recordOffset < 0) at = this.findStart(chunk, at);
      if (this.recordOffset < 0) break;
      const start = Math.max(0, this.recordOffset - this.offset);
      const end = this.findEnd(chunk, at);
      if (this.offset + (end < 0 ? chunk.length : end) - this.recordOffset > MAX_RECORD_BYTES)
        throw tooLongError('record', this.recordOffset);
      if (end < 0) {
        this.held.push(chunk.subarray(start));
        break;
      }
      frames.push(
        this.held.length > 0
          ? this.takeHeld(chunk.subarray(0, end))
          : { block: chunk, start, end, offset: this.recordOffset },
      );
      if (!this.isInArray) this.finishedValues++;
      this.recordOffset = -1;
      at = end;
    }
    this.offset += chunk.length;
    return frames;
  }

  /** The record in which the input ended, if it did. */
  unfinished(): Frame | undefined {
    return this.recordOffset < 0 ? undefined : this.takeHeld(Buffer.alloc(0));
  }

  private takeHeld(last: Buffer): Frame {
    const block = Buffer.concat([...this.held.splice(0), last]);
    return { block, start: 0, end: block.length, offset: this.recordOffset };
  }

  private findStart(chunk: Buffer, from: number): number {
    for (let at = from; at < chunk.length; at++) {
      const byte = chunk[at]!;
      // Bytes past ASCII here are the byte-order marks of files that were joined.
      if (byte <= SPACE || byte === COMMA || byte === 0xef || byte === 0xbb || byte === 0xbf) continue;
      if (byte === OPEN_BRACKET) {
        if (++this.arrayDepth > MAX_JSON_DEPTH) throw tooDeepError(this.offset + at);
      } else if (byte === CLOSE_BRACKET && this.isInArray) {
        if (--this.arrayDepth === 0) this.finishedValues++;
      } else {
        this.recordOffset = this.offset + at;
        return at;
      }
    }
    return chunk.length;
  }

  /** Just past the record's last byte, or -1 if that lies in a later chunk. */
  private findEnd(chunk: Buffer, from: number): number {
    let { depth, isInString } = this;
    let at = this.isEscaped ? from + 1 : from;
    let end = -1;
    for (; at < chunk.length && end < 0; at++) {
      if (depth > 0 || isInString) at = nextMark(chunk, at);
      const byte = chunk[at]!;
      if (isInString) {
        if (byte === BACKSLASH) at++;
        else if (byte === QUOTE) isInString = false;
        else if (byte === LINE_FEED)
          throw new InputError(`the JSON is broken in the record at byte ${this.recordOffset}`);
      } else if (byte === QUOTE) isInString = true;
      else if (byte === OPEN_BRACE || (byte === OPEN_BRACKET && depth > 0)) {
        if (++depth > MAX_JSON_DEPTH) throw tooDeepError(this.recordOffset);
      } else if (depth > 0) {
        if ((byte === CLOSE_BRACE || byte === CLOSE_BRACKET) && --depth === 0) end = at + 1;
      } else if (byte === LINE_FEED || byte === COMMA || (byte === CLOSE_BRACKET && this.isInArray)) end = at;
    }
    this.depth = depth;
    this.isInString = isInString;
    this.isEscaped = at > chunk.length;
    return end;
  }
}
