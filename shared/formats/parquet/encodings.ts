// Turns the encoded values of a page into a list in the workspace.
import { MAX_RECORD_BYTES } from '../../bytes/limits.ts';
import { InputError } from '../../errors.ts';
import { MIB } from '../../text/quantities.ts';
import { workspace } from '../../text/workspace.ts';
import { unpackAlp } from './alp.ts';
import { kernels } from './kernels.ts';
import type { Room } from './memory.ts';
import { ENCODINGS } from './page-header.ts';
import type { LeafType } from './types.ts';

/** The part of a page that is still to be decoded, and the memory for what comes of it. */
export interface Body {
  at: number;
  readonly end: number;
  readonly room: Room;
  /** For what the page's header does not foretell. */
  takeMore(bytes: number): number;
}

/** Values of `size` bytes each. Where that is 0, the spans of values of any length. */
export interface List {
  address: number;
  size: number;
}

const TOO_FEW = 'a page has too few values';
const RUNS_CUT_OFF = -1;

/** Gives the address of the body's next bytes, and moves past them. */
export function advance(body: Body, bytes: number): number {
  if (body.at + bytes > body.end) throw new Error(TOO_FEW);
  body.at += bytes;
  return body.at - bytes;
}

/** For spans or doubles. It has one more before its start, where a null's index of -1 finds it. */
export function takeList(room: Room, count: number): number {
  return room.take(8 + count * 8) + 8;
}

/**
 * Reads `count` words from runs that take `bytes`, or else follow their length. `found` of them are `greatest`.
 * The indexes into a dictionary have a `width` of their own.
 */
export function readRuns(body: Body, count: number, greatest: number, bytes?: number, width?: number) {
  bytes ??= workspace.bytes.readUInt32LE(advance(body, 4));
  const start = advance(body, bytes);
  const address = body.room.take(count * 4);
  const found = kernels.unpackRuns(start, start + bytes, width ?? 32 - Math.clz32(greatest), greatest, address, count);
  if (found === RUNS_CUT_OFF) throw new Error(TOO_FEW);
  if (found < 0)
    throw new Error(width === undefined ? 'a level is deeper than its schema' : 'its dictionary is too short');
  return { address, found };
}

function readDeltas(body: Body, count: number, size: number): number {
  const address = body.room.take(count * size);
  body.at = kernels.unpackDeltas(body.at, body.end, size, address, count);
  if (!body.at) throw new Error('the differences between its numbers are not valid');
  return address;
}

function checkLength(bytes: number): void {
  if (bytes > MAX_RECORD_BYTES)
    throw new InputError(`holds a text longer than the limit of ${MAX_RECORD_BYTES / MIB} MiB`);
}

function readTexts(body: Body, count: number, lengths = 0): number {
  const spans = takeList(body.room, count);
  const longest = kernels.findTexts(body.at, body.end, lengths, spans, count);
  if (longest < 0) throw new Error('a text runs past the end of its page');
  checkLength(longest);
  return spans;
}

/** Each text starts with some bytes of the one before it. */
function readPrefixed(body: Body, count: number, size: number): List {
  const prefixes = readDeltas(body, count, 4);
  const spans = readTexts(body, count, readDeltas(body, count, 4));
  const { words } = workspace;
  let total = 0;
  for (let index = 0, length = 0; index < count; index++) {
    const prefix = words[prefixes / 4 + index]! >>> 0;
    if (prefix > length) throw new Error('a text shares more than the one before it has');
    length = prefix + words[spans / 4 + index * 2 + 1]! - words[spans / 4 + index * 2]!;
    if (size && length !== size) throw new Error('a value has not the length of its type');
    checkLength(length);
    total += length;
  }
  const joined = body.takeMore(total);
  kernels.joinPrefixes(prefixes, spans, count, joined);
  return { address: size ? joined : spans, size };
}

/** The first bytes of all values come first, then their second bytes, and so on. */
function readSplitBytes(body: Body, count: number, size: number): number {
  const start = advance(body, count * size);
  const address = body.room.take(count * size);
  const { bytes } = workspace;
  for (let byte = 0; byte < size; byte++)
    for (let index = 0; index < count; index++)
      bytes[address + index * size + byte] = bytes[start + byte * count + index]!;
  return address;
}

/** Each becomes a word. */
function readBits(body: Body, count: number): number {
  const start = advance(body, Math.ceil(count / 8));
  const address = body.room.take(count * 4);
  const { bytes, words } = workspace;
  for (let index = 0; index < count; index++)
    words[address / 4 + index] = (bytes[start + (index >> 3)]! >> (index & 7)) & 1;
  return address;
}

/** The most that `readValues` takes of its room for each value. */
export function decodedBytes(encoding: number, { size, physical }: LeafType): number {
  if (encoding === ENCODINGS.prefixes) return 16;
  if (encoding === ENCODINGS.plain && size && physical !== 'BOOLEAN') return 0;
  return size || (encoding === ENCODINGS.plain ? 8 : 12);
}

export function readValues(body: Body, count: number, encoding: number, { size, physical }: LeafType): List {
  const list = (address: number) => ({ address, size });
  // Writers differ in what they store for no values.
  if (count === 0) return list(takeList(body.room, 0));
  const isFor = (wanted: number, types: RegExp) => encoding === wanted && types.test(physical);
  if (isFor(ENCODINGS.plain, /^BYTE_ARRAY/)) return list(readTexts(body, count));
  if (isFor(ENCODINGS.plain, /BOOLEAN/)) return list(readBits(body, count));
  if (encoding === ENCODINGS.plain) return list(advance(body, count * size));
  if (isFor(ENCODINGS.runs, /BOOLEAN/)) return list(readRuns(body, count, 1).address);
  if (isFor(ENCODINGS.deltas, /INT32|INT64/)) return list(readDeltas(body, count, size));
  if (isFor(ENCODINGS.deltaLengths, /^BYTE_ARRAY/)) return list(readTexts(body, count, readDeltas(body, count, 4)));
  if (isFor(ENCODINGS.prefixes, /BYTE_ARRAY/)) return readPrefixed(body, count, size);
  if (isFor(ENCODINGS.splitBytes, /INT32|INT64|FLOAT|DOUBLE|FIXED/)) return list(readSplitBytes(body, count, size));
  if (!isFor(ENCODINGS.alp, /FLOAT|DOUBLE/)) throw new Error(`the encoding ${encoding} is not known for ${physical}`);
  const address = body.room.take(count * size);
  unpackAlp(
    workspace.bytes.subarray(body.at, body.end),
    workspace.bytes.subarray(address, address + count * size),
    size,
  );
  return list(address);
}
