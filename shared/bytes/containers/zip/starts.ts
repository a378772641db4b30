// The index at the end of a zip says where its members start: APPNOTE.TXT, 4.3.12 to 4.3.16.
import { InputError } from '../../../errors.ts';
import { discard } from '../../chunks.ts';
import type { StoredFile } from '../../stored-file.ts';
import { ByteReader } from '../byte-reader.ts';
import type { MemberStart } from '../member.ts';
import { INDEX_ENTRY, UNKNOWN_SIZE, zip64Field } from './fields.ts';

const END = Buffer.from('PK\x05\x06', 'latin1');
const END_BYTES = 22;
const ZIP64_END = Buffer.from('PK\x06\x06', 'latin1');
/** With the record after it, which says where it is. */
const ZIP64_END_BYTES = 56 + 20;
const MAX_COMMENT_BYTES = 0xffff;
const ENTRY_BYTES = 46;

async function findIndex(file: StoredFile): Promise<{ start: number; end: number } | undefined> {
  const tailStart = Math.max(0, file.size - ZIP64_END_BYTES - END_BYTES - MAX_COMMENT_BYTES);
  const tail = await file.bytes(tailStart, file.size);
  const end = tail.lastIndexOf(END, -END_BYTES);
  if (end < 0) return undefined;
  const zip64 = end - ZIP64_END_BYTES;
  const [at, length, start] =
    zip64 >= 0 && tail.subarray(zip64, zip64 + 4).equals(ZIP64_END)
      ? [zip64, tail.readUIntLE(zip64 + 40, 6), tail.readUIntLE(zip64 + 48, 6)]
      : [end, tail.readUInt32LE(end + 12), tail.readUInt32LE(end + 16)];
  // Otherwise this is the end of another zip, which is inside this one or was put after it.
  return length > 0 && start + length === tailStart + at ? { start, end: start + length } : undefined;
}

async function readStart(reader: ByteReader): Promise<MemberStart | undefined> {
  const entry = await reader.take(ENTRY_BYTES);
  if (entry.readUInt32LE() !== INDEX_ENTRY) return undefined;
  const name = (await reader.take(entry.readUInt16LE(28))).toString().replaceAll('\\', '/');
  const longFields = zip64Field(await reader.take(entry.readUInt16LE(30)));
  await reader.take(entry.readUInt16LE(32));
  if (entry.readUInt32LE(42) !== UNKNOWN_SIZE) return { name, start: entry.readUInt32LE(42) };
  // The long field holds only what did not fit, and the two sizes come first.
  const at = 8 * [20, 24].filter((size) => entry.readUInt32LE(size) === UNKNOWN_SIZE).length;
  return longFields && longFields.length >= at + 8 ? { name, start: longFields.readUIntLE(at, 6) } : undefined;
}

/** Where the members start, in order. Without a sound index there are none, and the zip is read from its start. */
export async function memberStarts(file: StoredFile): Promise<MemberStart[]> {
  const index = await findIndex(file);
  if (!index) return [];
  const chunks = file.read(index.start, index.end);
  const reader = new ByteReader(chunks, 'zip');
  const starts: MemberStart[] = [];
  try {
    while (!(await reader.isAtEnd())) {
      const member = await readStart(reader);
      if (!member || member.start >= index.start) return [];
      starts.push(member);
    }
    return starts.sort((a, b) => a.start - b.start);
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  } finally {
    await discard(chunks);
  }
}
