import { compareKeys, dataOf, decodeParts, endOfParts, SEPARATOR } from './key.ts';

/** One counted key, as strings. */
export interface Entry {
  key: string[];
  count: number;
  /** What is shown beside the key, such as a handle. Empty for most jobs. */
  label: string[];
}

const NO_BYTES = Buffer.alloc(0);
const NO_DATA = dataOf(NO_BYTES);

/** One counted key, as a movable window on the bytes that hold it. */
export class EntryView {
  bytes: Buffer = NO_BYTES;
  /** The same bytes, for reading whole words. */
  data = NO_DATA;
  keyStart = 0;
  keyEnd = 0;
  labelStart = 0;
  labelEnd = 0;
  count = 0;

  /** Where the key's first `parts` parts end. */
  endOfParts(parts: number): number {
    return endOfParts(this.bytes, this.keyStart, this.keyEnd, parts);
  }

  /** Where the key ends without its last part. */
  endBeforeLastPart(): number {
    let at = this.keyEnd - 1;
    while (at > this.keyStart && this.bytes[at] !== SEPARATOR) at--;
    return at;
  }

  decode(): Entry {
    const { bytes, labelStart, labelEnd } = this;
    return {
      key: decodeParts(bytes, this.keyStart, this.keyEnd),
      count: this.count,
      label: labelEnd > labelStart ? decodeParts(bytes, labelStart, labelEnd) : [],
    };
  }
}

export function compareGroups(a: EntryView, b: EntryView): number {
  return compareKeys(a.bytes, a.keyStart, a.endOfParts(1), b.bytes, b.keyStart, b.endOfParts(1));
}

/** The order inside a group: count descending, then key ascending. */
export function compareInGroup(a: EntryView, b: EntryView): number {
  return b.count - a.count || compareKeys(a.bytes, a.keyStart, a.keyEnd, b.bytes, b.keyStart, b.keyEnd);
}
