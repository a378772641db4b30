import { createInflateRaw } from 'node:zlib';
import { InputError } from '../../../errors.ts';
import type { Chunks } from '../../chunks.ts';
import { ByteReader, damagedError } from '../byte-reader.ts';
import { crc32 } from '../crc.ts';
import { type Member, memberOf } from '../member.ts';
import { decompressNatively, NATIVE_OPTIONS } from '../native.ts';
import { INDEX_END, INDEX_ENTRY, LOCAL_HEADER, UNKNOWN_SIZE, zip64Field } from './fields.ts';

// Zip libraries either seek to the index at the end or inflate in JavaScript, so the headers are read here.
const DESCRIPTOR = Buffer.from('PK\x07\x08', 'latin1');
const Flag = { encrypted: 1, sizesFollow: 8 } as const;
const Method = { stored: 0, deflate: 8 } as const;

interface Entry {
  name: string;
  flags: number;
  method: number;
  checksum: number;
  compressedBytes: number;
  isZip64: boolean;
}

async function readEntry(reader: ByteReader): Promise<Entry> {
  const header = await reader.take(26);
  const name = (await reader.take(header.readUInt16LE(22))).toString().replaceAll('\\', '/');
  const sizes = zip64Field(await reader.take(header.readUInt16LE(24)));
  const shortSize = header.readUInt32LE(14);
  return {
    name,
    flags: header.readUInt16LE(2),
    method: header.readUInt16LE(4),
    checksum: header.readUInt32LE(10),
    compressedBytes: shortSize === UNKNOWN_SIZE && sizes && sizes.length >= 16 ? sizes.readUIntLE(8, 6) : shortSize,
    isZip64: sizes !== undefined,
  };
}

/** Stored data of no stated size ends at a descriptor that gives the size of what came before it. */
async function* untilDescriptor(reader: ByteReader): Chunks {
  const SIZE_END = 12;
  let held = Buffer.alloc(0);
  for (let given = 0; ; ) {
    const chunk = await reader.next();
    if (!chunk) throw damagedError('zip');
    const bytes = Buffer.concat([held, chunk]);
    const sure = Math.max(0, bytes.length - SIZE_END + 1);
    for (let at = bytes.indexOf(DESCRIPTOR); at >= 0 && at < sure; at = bytes.indexOf(DESCRIPTOR, at + 1)) {
      if (bytes.readUInt32LE(at + 8) !== (given + at) % 2 ** 32) continue;
      reader.unread(bytes.subarray(at));
      return yield bytes.subarray(0, at);
    }
    yield bytes.subarray(0, sure);
    given += sure;
    held = bytes.subarray(sure);
  }
}

function dataOf(reader: ByteReader, { flags, method, compressedBytes }: Entry): Chunks {
  const isSized = compressedBytes > 0 || !(flags & Flag.sizesFollow);
  if (flags & Flag.encrypted) throw new InputError('is encrypted; unpack it first');
  if (method === Method.stored) return isSized ? reader.slice(compressedBytes) : untilDescriptor(reader);
  if (method !== Method.deflate)
    throw new InputError(`is packed by zip method ${method}, not deflate; unpack it first`);
  if (isSized && compressedBytes === 0) return reader.slice(0);
  return decompressNatively(reader, createInflateRaw(NATIVE_OPTIONS));
}

/** Reads the descriptor behind an entry's data, and gives the checksum in it. */
async function trailingChecksum(reader: ByteReader, hasLongSizes: boolean): Promise<number> {
  const first = await reader.take(4);
  const checksum = first.equals(DESCRIPTOR) ? await reader.take(4) : first;
  await reader.take(hasLongSizes ? 16 : 8);
  return checksum.readUInt32LE();
}

async function* contentOf(reader: ByteReader, entry: Entry, data: Chunks): Chunks {
  let checksum = 0;
  let size = 0;
  for await (const chunk of data) {
    checksum = crc32(chunk, checksum);
    size += chunk.length;
    yield chunk;
  }
  const expected =
    entry.flags & Flag.sizesFollow
      ? await trailingChecksum(reader, entry.isZip64 || size >= UNKNOWN_SIZE)
      : entry.checksum;
  if (checksum !== expected) throw damagedError('zip');
}

export async function* members(chunks: Chunks, goesOn = false): AsyncGenerator<Member> {
  const reader = new ByteReader(chunks, 'zip');
  for (;;) {
    if (goesOn && (await reader.isAtEnd())) return;
    const signature = (await reader.take(4)).readUInt32LE();
    if (!goesOn && (signature === INDEX_ENTRY || signature === INDEX_END)) return;
    if (signature !== LOCAL_HEADER) throw damagedError('zip');
    const entry = await readEntry(reader);
    yield* memberOf(entry.name, contentOf(reader, entry, dataOf(reader, entry)));
  }
}
