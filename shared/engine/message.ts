// A message is a key of a tally:   its station's code | its address | the values of its group | its parts
// So the messages that have to meet share the start of their keys.
import { EntryView } from '../tally/entry.ts';
import { compareKeys, decodeParts, endOfParts } from '../tally/key.ts';
import type { Tally } from '../tally/tally.ts';
import type { Field } from './field.ts';
import type { Layout } from './layout.ts';
import type { Message, Parts, Stored } from './stations.ts';

/** The station's code and the address. */
export const ADDRESS_PARTS = 2;

export class StoredMessage extends EntryView implements Message {
  readonly addressEnd: number;
  readonly start: number;
  readonly end: number;
  private knownParts: Parts | undefined;

  constructor(
    private readonly layout: Layout,
    tally: Tally,
    entry: number,
    addressBytes: number,
  ) {
    super();
    tally.view(entry, this);
    this.addressEnd = this.keyStart + addressBytes;
    this.start = endOfParts(this.bytes, this.addressEnd + 1, this.keyEnd, layout.groupParts) + 1;
    this.end = this.keyEnd;
  }

  get storedAddress(): Stored {
    return { data: this.data, start: this.keyStart + 2, end: this.addressEnd };
  }

  get address(): string {
    return this.bytes.toString('utf8', this.keyStart + 2, this.addressEnd);
  }

  get group(): string {
    return this.bytes.toString('latin1', this.addressEnd, this.start);
  }

  get parts(): Parts {
    this.knownParts ??= decodeParts(this.bytes, this.start, this.end);
    return this.knownParts;
  }

  /** Of a field of the group. */
  value<Value>(field: Field<Value>): Value {
    const start = this.endOfParts(this.layout.counted.indexOf(field)) + 1;
    return field.type.decode(this.bytes.toString('utf8', start, endOfParts(this.bytes, start, this.keyEnd, 1)));
  }

  isGreaterThan(other: StoredMessage): boolean {
    return compareKeys(this.bytes, this.labelStart, this.labelEnd, other.bytes, other.labelStart, other.labelEnd) > 0;
  }
}
