/**
 * Whether a sequence number comes after a mark, which is the last one counted. With no mark, every one does.
 * They are compared as text, because those of Kinesis have too many digits for a number.
 */
export function isPast(sequence: string, mark = ''): boolean {
  return sequence.length === mark.length ? sequence > mark : sequence.length > mark.length;
}

/** The mark of each writer, which is a Kinesis shard or the one local process. */
export type Marks = Record<string, string>;
