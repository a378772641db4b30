// The header of a zstd frame: RFC 8878, 3.1.1.1.
export const FRAME_MAGIC = 0xfd2fb528;
export const MAGIC_BYTES = 4;

export interface FrameHeader {
  /** How far back a match may reach, and so how much of the output has to be kept. */
  windowBytes: number;
  contentBytes?: number;
  hasChecksum: boolean;
  needsDictionary: boolean;
}

export function isSkippable(magic: number): boolean {
  return magic >>> 4 === 0x184d2a5;
}

/** The lengths of the three fields that follow a header's first byte. */
function fieldLengths(flags: number): [window: number, dictionary: number, content: number] {
  const isSingleSegment = (flags & 0x20) !== 0;
  return [Number(!isSingleSegment), (1 << (flags & 3)) >> 1, flags >> 6 ? 1 << (flags >> 6) : Number(isSingleSegment)];
}

/** The length of the header that starts with this byte. */
export function headerLength(flags: number): number {
  return fieldLengths(flags).reduce((sum, length) => sum + length, 1);
}

export function parseHeader(bytes: Buffer): FrameHeader {
  const [window, dictionary, content] = fieldLengths(bytes[0]!);
  const numberAt = (at: number, length: number) =>
    bytes.subarray(at, at + length).reduceRight((sum, byte) => sum * 256 + byte, 0);
  const contentBytes = content ? numberAt(1 + window + dictionary, content) + (content === 2 ? 256 : 0) : undefined;
  const declared = window ? 2 ** (10 + (bytes[1]! >> 3)) * (1 + (bytes[1]! & 7) / 8) : Infinity;
  return {
    windowBytes: Math.min(declared, contentBytes ?? Infinity),
    contentBytes,
    hasChecksum: (bytes[0]! & 4) !== 0,
    needsDictionary: numberAt(1 + window, dictionary) !== 0,
  };
}

/** The most memory that the first frame of a file can come to need. */
export function zstdWindowBytes(head: Buffer): number | undefined {
  const isFrame = head.length > MAGIC_BYTES && head.readUInt32LE() === FRAME_MAGIC;
  return isFrame ? parseHeader(head.subarray(MAGIC_BYTES)).windowBytes : undefined;
}
