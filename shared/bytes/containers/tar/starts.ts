// A tar has no index: each header says only where the next one is. They are followed here without the data between.
import pMap from 'p-map';
import { KIB, MIB } from '../../../text/quantities.ts';
import type { StoredFile } from '../../stored-file.ts';
import type { MemberStart } from '../member.ts';

const BLOCK_BYTES = 512;
const Field = { size: 124, checksum: 148, type: 156, magic: 257 } as const;
const FOLDER = '5';
/** Headers whose data describes the next member: a long name or link, or pax attributes. */
const PREFACES = 'KLNgx';
const MAX_PREFACE_BYTES = 4 * MIB;

const MIN_READ_BYTES = 2 * KIB;
const MAX_READ_BYTES = 2 * MIB;
/** Fewer bytes than this take less time to read past than a new request takes. */
const NEAR_BYTES = 128 * KIB;

const MAX_LANES = 16;
const MIN_LANE_BYTES = 64 * MIB;
/** Where headers are further apart than this, there are too few to need lanes. */
const MAX_SEARCHED_BYTES = 8 * MIB;

export interface TarEntry extends MemberStart {
  dataStart: number;
  size: number;
  /** Where the next member starts. */
  next: number;
}

function numberAt(header: Buffer, at: number, length: number): number {
  // GNU tar writes a size from 8 GiB on in binary.
  if (header[at] === 0x80) return header.readUIntBE(at + length - 6, 6);
  return Number.parseInt(header.toString('latin1', at, at + length).replace(/^[ \0]+/, '') || '0', 8);
}

function isHeader(block: Buffer): boolean {
  if (block.length < BLOCK_BYTES || block.toString('latin1', Field.magic, Field.magic + 5) !== 'ustar') return false;
  const sum = block.reduce((total, byte, at) => total + (at >= Field.checksum && at < Field.type ? 0x20 : byte), 0);
  return sum === numberAt(block, Field.checksum, 8);
}

function textAt(bytes: Buffer, at = 0, length = bytes.length): string {
  return bytes.toString('utf8', at, at + length).split('\0')[0]!;
}

/** Each is written as `length key=value`, with a line feed. */
function paxAttributes(bytes: Buffer): Record<string, string> {
  const attributes: Record<string, string> = {};
  for (let at = 0, length = 0; at < bytes.length; at += length) {
    length = Number.parseInt(textAt(bytes, at, 12), 10);
    if (!(length > 0)) break;
    const [, key, value] = /^\d+ (size|path)=(.+)/s.exec(textAt(bytes, at, length - 1)) ?? [];
    if (key) attributes[key] = value!;
  }
  return attributes;
}

/** Reads little at a time between large members, and much at a time among small ones. */
function forwardReader(file: StoredFile) {
  let held: Buffer = Buffer.alloc(0);
  let heldStart = 0;
  return async (start: number, length: number) => {
    const heldEnd = heldStart + held.length;
    if (start + length > heldEnd) {
      const grown = start - heldEnd < NEAR_BYTES ? Math.min(MAX_READ_BYTES, 4 * held.length) : 0;
      held = await file.bytes(start, start + Math.max(MIN_READ_BYTES, grown, length));
      heldStart = start;
    }
    return held.subarray(start - heldStart, start - heldStart + length);
  };
}

/** The members from the one at `from` on. It stops at a damaged header, which is for the reader to report. */
export async function* entries(file: StoredFile, from = 0): AsyncGenerator<TarEntry> {
  const read = forwardReader(file);
  let start: number | undefined;
  let stated: { size?: string; path?: string } = {};
  for (let next = from; next + BLOCK_BYTES < file.size; ) {
    const header = await read(next, BLOCK_BYTES);
    const dataStart = next + BLOCK_BYTES;
    // Zeros end an archive, but `cat` may have put another after it.
    if (header.every((byte) => byte === 0)) {
      next = dataStart;
      continue;
    }
    if (!isHeader(header)) return;
    start ??= next;
    const type = String.fromCharCode(header[Field.type]!);
    const name = textAt(header, 0, 100);
    const isPreface = PREFACES.includes(type);
    const isFolder = type === FOLDER || ('0\0'.includes(type) && name.endsWith('/'));
    const ownSize = numberAt(header, Field.size, 12);
    const size = isPreface ? ownSize : isFolder ? 0 : Number(stated.size ?? ownSize);
    next = dataStart + Math.ceil(size / BLOCK_BYTES) * BLOCK_BYTES;
    if (!(size >= 0) || (isPreface && size > MAX_PREFACE_BYTES)) return;
    if (type === 'x') stated = paxAttributes(await read(dataStart, size));
    if (type === 'L') stated.path = textAt(await read(dataStart, size));
    if (isPreface) continue;
    yield { start, dataStart, size, next, name: stated.path ?? name };
    [start, stated] = [undefined, {}];
  }
}

/** The first block from `start` on that looks like a header. It may as well lie in a member that is a tar itself. */
async function guessHeader(file: StoredFile, start: number): Promise<number | undefined> {
  const end = Math.min(file.size, start + MAX_SEARCHED_BYTES);
  for (let from = start; from < end; from += MIB) {
    const bytes = await file.bytes(from, from + MIB);
    for (let at = 0; at < bytes.length; at += BLOCK_BYTES)
      if (isHeader(bytes.subarray(at, at + BLOCK_BYTES))) return from + at;
  }
  return undefined;
}

/** The members that start in `[from, end)`, and where the one after them is to be looked for. */
async function walk(file: StoredFile, from: number, end: number) {
  const starts: MemberStart[] = [];
  if (from >= end) return { from, starts, next: from };
  for await (const { name, start, next } of entries(file, from)) {
    starts.push({ name, start });
    if (next >= end) return { from, starts, next };
  }
  return { from, starts, next: Infinity };
}

/**
 * Where the members start. On S3 each header costs a request, so a large file is walked in several lanes at once,
 * each from a guess. A lane is believed only if the lanes before it lead to its first header, and else walked again.
 */
export async function memberStarts(file: StoredFile, minLaneBytes = MIN_LANE_BYTES): Promise<MemberStart[]> {
  const laneBytes = Math.ceil(Math.max(minLaneBytes, file.size / MAX_LANES) / BLOCK_BYTES) * BLOCK_BYTES;
  const laneStarts = Array.from({ length: Math.ceil(file.size / laneBytes) }, (_, lane) => lane * laneBytes);
  const guessed = await pMap(laneStarts, async (start) => {
    const from = start > 0 ? await guessHeader(file, start) : 0;
    return from === undefined ? undefined : walk(file, from, start + laneBytes);
  });
  const lanes: MemberStart[][] = [];
  let next = 0;
  for (const [index, guess] of guessed.entries()) {
    const lane = guess?.from === next ? guess : await walk(file, next, (index + 1) * laneBytes);
    lanes.push(lane.starts);
    next = lane.next;
  }
  return lanes.flat();
}
