// The messages that stations send travel in parcels, one for each later pass and bucket. A parcel is an entry of a tally:
//   key   its bucket, its pass, and what tells it from all others      label   its messages, as stored entries
// So a message is not looked at on its way, and is merged only with those of its bucket, which fit the processor's cache.
import { randomUUID } from 'node:crypto';
import { BUCKET_COUNT, bucketOf } from '../tally/buckets.ts';
import { EntryEncoder, mergeEncoded } from '../tally/codec.ts';
import { EntryView } from '../tally/entry.ts';
import { hashKey, KeyBuilder, SEPARATOR } from '../tally/key.ts';
import { Tally } from '../tally/tally.ts';
import { KIB, MIB } from '../text/quantities.ts';
import { Batch } from './batch.ts';
import type { Layout } from './layout.ts';
import { BatchMemory } from './memory.ts';
import { ADDRESS_PARTS, StoredMessage } from './message.ts';
import { bucketByStart, type Pass, type Surroundings } from './pass.ts';
import { fieldsOf, type Relay } from './question.ts';
import { State } from './state.ts';
import type { Outbox, Parts, Receiver, Station, Stored } from './stations.ts';
import { entrySets } from './step.ts';

/** How much may be sent before the caller gets a chance to write it out. */
const BYTES_BETWEEN_PAUSES = 2 * MIB;
const PARCEL_BYTES = 16 * KIB;

/** A relay's stations and their passes, by their codes. */
type Stops<Context> = readonly { station: Station<Parts, Context>; pass: number }[];

/** Puts what one pass sends into the tally of the next. */
class PassOutbox implements Outbox {
  readonly totalsIn: Tally;
  readonly totalsOut: Tally;
  private readonly next: Tally;
  private sentBytes = 0;
  private readonly key = new KeyBuilder();
  private readonly view = new EntryView();
  private readonly parcels: (EntryEncoder | undefined)[] = [];
  private readonly source = { prepared: {}, input: '', warn() {}, like: undefined as StoredMessage | undefined };
  private records: { batch: Batch; state: State } | undefined;

  constructor(
    private readonly nextLayout: Layout,
    private readonly stops: Stops<never>,
    { next, totalsIn, totalsOut }: Surroundings<unknown>,
  ) {
    [this.next, this.totalsIn, this.totalsOut] = [next, totalsIn, totalsOut];
  }

  send(
    to: Receiver<never>,
    like: StoredMessage,
    address: string | Stored,
    parts: readonly (string | Stored)[],
    count = 1,
  ) {
    const { key, view } = this;
    key.length = 0;
    key.byte(to.code.charCodeAt(0));
    this.addPart(address);
    const addressEnd = key.length;
    key.appendWords(like.data, like.addressEnd, like.start - 1);
    const sharedEnd = to.acrossGroups ? addressEnd : key.length;
    for (let index = 0; index < parts.length; index++) this.addPart(parts[index]!);
    view.bytes = key.bytes;
    view.data = key.data;
    view.keyEnd = key.length;
    view.count = count;
    this.pack(view, sharedEnd);
  }

  pack(message: EntryView, sharedEnd: number): void {
    const { bytes, data, keyStart } = message;
    const number = this.stops[bytes[keyStart]!]!.pass * BUCKET_COUNT + bucketOf(hashKey(data, keyStart, sharedEnd));
    this.parcels[number] ??= new EntryEncoder();
    const parcel = this.parcels[number];
    parcel.add(message);
    if (parcel.length >= PARCEL_BYTES) this.post(number);
  }

  passOn(parcel: EntryView): void {
    this.next.addEntry(parcel);
    this.sentBytes += parcel.labelEnd - parcel.labelStart;
  }

  record(like: StoredMessage, record: unknown): void {
    this.records ??= {
      batch: new Batch(BatchMemory.take(), fieldsOf(this.nextLayout.question), this.source),
      state: new State(this.nextLayout, this.next),
    };
    const { batch, state } = this.records;
    this.source.like = like;
    batch.add(record);
    if (!batch.isFull) return;
    state.add(batch);
    this.sentBytes += batch.memory.usedBytes;
    batch.clear();
  }

  /** Says whether it is time for a pause, and if so starts counting towards the next. */
  takesPause(): boolean {
    const isDue = this.sentBytes >= BYTES_BETWEEN_PAUSES;
    if (isDue) this.sentBytes = 0;
    return isDue;
  }

  close(): void {
    for (const [number, parcel] of this.parcels.entries()) if (parcel?.length) this.post(number);
    this.records?.state.add(this.records.batch);
    this.records?.batch.memory.giveBack();
  }

  private addPart(part: string | Stored): void {
    this.key.byte(SEPARATOR);
    if (typeof part === 'string') this.key.append(part);
    else this.key.appendWords(part.data, part.start, part.end);
  }

  private post(number: number): void {
    const { key, next } = this;
    const messages = this.parcels[number]!.take();
    key.length = 0;
    key
      .byte(number % BUCKET_COUNT)
      .byte(Math.floor(number / BUCKET_COUNT))
      .append(randomUUID());
    next.offerLabel(next.addEncoded(key.data, 0, key.length, 1), messages, 0, messages.length);
    this.sentBytes += messages.length;
  }
}

/** The messages for this pass, a bucket at a time. The parcels for later ones are passed on. */
function* unpacked(parcels: Tally, pass: number, out: PassOutbox): Generator<Tally> {
  const [messages, view] = [new Tally(), new EntryView()];
  for (const entries of entrySets(parcels, ({ keyStart }) => keyStart + 1)) {
    messages.clear();
    for (const entry of entries) {
      const { bytes, keyStart, labelStart, labelEnd } = parcels.view(entry, view);
      if (bytes[keyStart + 1] === pass) mergeEncoded(messages, bytes.subarray(labelStart, labelEnd));
      else out.passOn(view);
    }
    yield messages;
  }
}

/** The passes in which the stations of a question's relay receive their messages. */
export function relayPasses<Context>(layout: Layout<Context>, { passes }: Relay<Context>): Pass<Context>[] {
  const stops: Stops<Context>[number][] = [];
  for (const [pass, stations] of passes.entries()) {
    for (const station of stations) {
      if (stops[station.code.charCodeAt(0)]) throw new Error('two stations of a relay have the same code');
      stops[station.code.charCodeAt(0)] = { station, pass };
    }
  }
  const stopOf = ({ bytes, keyStart }: EntryView) => stops[bytes[keyStart]!]!;
  const sharedEnd = (key: EntryView) =>
    key.endOfParts(ADDRESS_PARTS + (stopOf(key).station.acrossGroups ? 0 : layout.groupParts));

  function* deliver(tally: Tally, pass: number, out: PassOutbox, context: Context): Generator<void> {
    const view = new EntryView();
    const all = tally.entryNumbers();
    const due = new Int32Array(all.length);
    let dueCount = 0;
    for (let index = 0; index < all.length; index++) {
      if (stopOf(tally.view(all[index]!, view)).pass === pass) due[dueCount++] = all[index]!;
      else out.pack(view, sharedEnd(view));
      if (out.takesPause()) yield;
    }
    for (const entries of entrySets(tally, sharedEnd, due.subarray(0, dueCount))) {
      const { station } = stopOf(tally.view(entries[0]!, view));
      if (entries.length < (station.fewest ?? 1)) continue;
      const addressBytes = view.endOfParts(ADDRESS_PARTS) - view.keyStart;
      const messages = entries.map((entry) => new StoredMessage(layout, tally, entry, addressBytes));
      const running = station.receive(messages, out, context);
      if (running) for (const _ of running) if (out.takesPause()) yield;
      if (out.takesPause()) yield;
    }
    if (out.takesPause()) yield;
  }

  return passes.map((stations, pass) => ({
    // The first pass has the messages of the records, which a mapper has counted like any keys.
    bucketOf: pass === 0 ? bucketByStart(sharedEnd) : ({ bytes, keyStart }) => bytes[keyStart]!,
    countsDistinct: false,
    check(totalsIn) {
      for (const station of stations) station.check?.(totalsIn);
    },
    *run(merged, surroundings) {
      const out = new PassOutbox(layout.next!, stops, surroundings);
      for (const tally of pass === 0 ? [merged] : unpacked(merged, pass, out))
        yield* deliver(tally, pass, out, surroundings.context);
      out.close();
      return undefined;
    },
  }));
}
