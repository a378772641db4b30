export const LOCAL_HEADER = 0x04034b50;
export const INDEX_ENTRY = 0x02014b50;
export const INDEX_END = 0x06054b50;
/** Stands for a size or a position that is in the Zip64 field. */
export const UNKNOWN_SIZE = 0xffffffff;

const ZIP64_FIELD = 1;

export function zip64Field(extra: Buffer): Buffer | undefined {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2))
    if (extra.readUInt16LE(at) === ZIP64_FIELD) return extra.subarray(at + 4);
  return undefined;
}
