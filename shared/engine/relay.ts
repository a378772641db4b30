// A message is a key of a tally:   station's code + address | the values of its group | its parts
// So the messages that have to meet share the start of their keys, and lie in one bucket.

import { EntryEncoder, mergeEncoded } from '../tally/codec.ts';
import { EntryView } from '../tally/entry.ts';
import { compareKeys, endOfParts, KeyBuilder, SEPARATOR } from '../tally/key.ts';
import { KIB, MIB } from '../text/quantities.ts';
import { Batch } from './batch.ts';
import type { Field } from './field.ts';
import type { Layout } from './layout.ts';
import { BatchMemory } from './memory.ts';
import type { Pass, Surroundings } from './pass.ts';
import { fieldsOf, type Relay } from './question.ts';
import { State } from './state.ts';
import type { Message, Outbox, Parts, Receiver, Station } from './stations.ts';
import { entrySets } from './step.ts';

/** How much may be sent before the caller gets a chance to write it out. */
const BYTES_BETWEEN_PAUSES = 2 * MIB;
/** Many keys merge much faster than one at a time. */
const MERGED_AT_ONCE_BYTES = 128 * KIB;
const TOTAL = ['total'];

/** A call into Node's decoder costs more than cutting a string, so parts in ASCII share one. */
function partsIn(bytes: Buffer, start: number, end: number): string[] {
  const whole = bytes.toString('latin1', start, end);
  const parts: string[] = [];
  for (let from = start; from <= end; ) {
    let to = from;
    let seenBits = 0;
    for (; to < end && bytes[to] !== SEPARATOR; to++) seenBits |= bytes[to]!;
    parts.push(seenBits < 0x80 ? whole.slice(from - start, to - start) : bytes.toString('utf8', from, to));
    from = to + 1;
  }
  return parts;
}

class StoredMessage extends EntryView implements Message {
  private knownParts: Parts | undefined;

  constructor(private readonly layout: Layout) {
    super();
  }

  get addressEnd(): number {
    return this.endOfParts(1);
  }

  get groupEnd(): number {
    return this.endOfParts(1 + this.layout.groupParts);
  }

  get address(): string {
    return this.bytes.toString('utf8', this.keyStart + 1, this.addressEnd);
  }

  get group(): string {
    return this.bytes.toString('latin1', this.addressEnd, this.groupEnd);
  }

  get parts(): Parts {
    this.knownParts ??= partsIn(this.bytes, this.groupEnd + 1, this.keyEnd);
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

/** Counts what one pass sends into the tally of the next. */
class PassOutbox implements Outbox {
  private sentBytes = 0;
  readonly total: number;
  private readonly key = new KeyBuilder();
  private readonly view = new EntryView();
  private readonly waiting = new EntryEncoder();
  private readonly source = { prepared: {}, input: '', warn() {}, like: undefined as StoredMessage | undefined };
  private records: { batch: Batch; state: State } | undefined;

  constructor(
    private readonly nextLayout: Layout,
    private readonly surroundings: Surroundings<unknown>,
  ) {
    this.total = surroundings.totalsIn.countOf(TOTAL);
  }

  send<Said extends Parts>({ code }: Receiver<Said>, like: StoredMessage, address: string, parts: Said, count = 1) {
    const { key, view } = this;
    key.length = 0;
    key.byte(code.charCodeAt(0)).append(address);
    key.appendBytes(like.bytes, like.addressEnd, like.groupEnd);
    for (const part of parts) key.byte(SEPARATOR).append(part);
    view.bytes = key.bytes;
    view.data = key.data;
    view.keyEnd = key.length;
    view.count = count;
    this.passOn(view);
  }

  passOn(message: EntryView): void {
    this.waiting.add(message);
    this.sentBytes += message.keyEnd - message.keyStart;
    if (this.waiting.length >= MERGED_AT_ONCE_BYTES) mergeEncoded(this.surroundings.next, this.waiting.take());
  }

  record(like: StoredMessage, record: unknown): void {
    this.records ??= {
      batch: new Batch(BatchMemory.take(), fieldsOf(this.nextLayout.question), this.source),
      state: new State(this.nextLayout, this.surroundings.next),
    };
    const { batch, state } = this.records;
    this.source.like = like;
    batch.add(record);
    if (!batch.isFull) return;
    state.add(batch);
    this.sentBytes += batch.memory.usedBytes;
    batch.clear();
  }

  addToTotal(amount: number): void {
    this.surroundings.totalsOut.add(TOTAL, amount);
  }

  /** Says whether it is time for a pause, and if so starts counting towards the next. */
  takesPause(): boolean {
    const isDue = this.sentBytes >= BYTES_BETWEEN_PAUSES;
    if (isDue) this.sentBytes = 0;
    return isDue;
  }

  close(): void {
    mergeEncoded(this.surroundings.next, this.waiting.take());
    this.records?.state.add(this.records.batch);
    this.records?.batch.memory.giveBack();
  }
}

function byCode<Context>(stations: readonly Station<Parts, Context>[]): (Station<Parts, Context> | undefined)[] {
  const found = new Array<Station<Parts, Context> | undefined>(0x80).fill(undefined);
  for (const station of stations) found[station.code.charCodeAt(0)] = station;
  return found;
}

/** The passes in which the stations of a question's relay receive their messages. */
export function relayPasses<Context>(layout: Layout<Context>, { passes }: Relay<Context>): Pass<Context>[] {
  const all = byCode(passes.flat());
  if (all.filter(Boolean).length < passes.flat().length) throw new Error('two stations of a relay have the same code');
  const sharedEnd = (key: EntryView) =>
    key.endOfParts(all[key.bytes[key.keyStart]!]!.acrossGroups ? 1 : 1 + layout.groupParts);

  return passes.map(byCode).map((stations) => ({
    sharedEnd,
    countsDistinct: false,
    *run(merged, surroundings) {
      const out = new PassOutbox(layout.next!, surroundings);
      const view = new EntryView();
      const stationOf = (entry: number) => stations[merged.view(entry, view).bytes[view.keyStart]!];
      for (const entry of merged.entryNumbers()) {
        if (stationOf(entry)) continue;
        // It is for a later pass.
        out.passOn(view);
        if (out.takesPause()) yield;
      }
      for (const entries of entrySets(merged, sharedEnd, merged.entryNumbers().filter(stationOf))) {
        const messages = entries.map((entry) => merged.view(entry, new StoredMessage(layout)) as StoredMessage);
        const running = stationOf(entries[0]!)!.receive(messages, out, surroundings.context);
        if (running) for (const _ of running) if (out.takesPause()) yield;
        if (out.takesPause()) yield;
      }
      out.close();
      return undefined;
    },
  }));
}
