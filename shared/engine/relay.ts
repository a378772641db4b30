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

/** Where the messages of a relay go. */
class Routes<Context> {
  /** Its stations and their passes, by their codes. */
  private readonly stops: { station: Station<Parts, Context>; pass: number }[] = [];

  constructor(
    readonly layout: Layout<Context>,
    { passes }: Relay<Context>,
  ) {
    for (const [pass, stations] of passes.entries()) {
      for (const station of stations) {
        if (this.stops[station.code.charCodeAt(0)]) throw new Error('two stations of a relay have the same code');
        this.stops[station.code.charCodeAt(0)] = { station, pass };
      }
    }
  }

  stopOf({ bytes, keyStart }: EntryView) {
    return this.stops[bytes[keyStart]!]!;
  }

  sharedEnd(key: EntryView): number {
    return key.endOfParts(ADDRESS_PARTS + (this.stopOf(key).station.acrossGroups ? 0 : this.layout.groupParts));
  }
}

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
    private readonly routes: Routes<never>,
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
    const { data, keyStart } = message;
    const number = this.routes.stopOf(message).pass * BUCKET_COUNT + bucketOf(hashKey(data, keyStart, sharedEnd));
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

  get needsPause(): boolean {
    return this.sentBytes >= BYTES_BETWEEN_PAUSES;
  }

  /** Says whether it is time for a pause, and if so starts counting towards the next. */
  takesPause(): boolean {
    const isDue = this.needsPause;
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

/** Hands one pass's messages to their stations. The hot loops are in no generator, which V8 would compile again and again. */
class Delivery<Context> {
  private readonly view = new EntryView();

  constructor(
    private readonly routes: Routes<Context>,
    private readonly pass: number,
    private readonly out: PassOutbox,
    private readonly context: Context,
  ) {}

  *run(tally: Tally): Generator<void> {
    const { out, routes } = this;
    const due = { entries: new Int32Array(tally.size), count: 0 };
    for (let next = 0; next < tally.size; ) {
      next = this.sortOut(tally, next, due);
      if (out.takesPause()) yield;
    }
    const sets = entrySets(tally, (key) => routes.sharedEnd(key), due.entries.subarray(0, due.count));
    for (let work: Iterator<void> | undefined; ; ) {
      work = this.workUntilPause(tally, sets, work);
      if (!out.takesPause()) return;
      yield;
    }
  }

  /** Sends on the messages for later passes, and notes the others. Returns where it stopped for a pause. */
  private sortOut(tally: Tally, next: number, due: { entries: Int32Array; count: number }): number {
    const { out, routes, view } = this;
    for (const all = tally.entryNumbers(); next < all.length && !out.needsPause; next++) {
      if (routes.stopOf(tally.view(all[next]!, view)).pass === this.pass) due.entries[due.count++] = all[next]!;
      else out.pack(view, routes.sharedEnd(view));
    }
    return next;
  }

  /** `work` is what a station has left to do from before, and the same is returned. */
  private workUntilPause(tally: Tally, sets: Iterator<number[]>, work?: Iterator<void>): Iterator<void> | undefined {
    while (!this.out.needsPause) {
      if (work && !work.next().done) continue;
      const { done, value } = sets.next();
      if (done) return undefined;
      work = this.receive(tally, value);
    }
    return work;
  }

  private receive(tally: Tally, entries: number[]): Iterator<void> | undefined {
    const { routes, view } = this;
    const { station } = routes.stopOf(tally.view(entries[0]!, view));
    if (entries.length < (station.fewest ?? 1)) return undefined;
    const addressBytes = view.endOfParts(ADDRESS_PARTS) - view.keyStart;
    const messages: StoredMessage[] = [];
    for (const entry of entries) messages.push(new StoredMessage(routes.layout, tally, entry, addressBytes));
    return station.receive(messages, this.out, this.context) || undefined;
  }
}

/** The passes in which the stations of a question's relay receive their messages. */
export function relayPasses<Context>(layout: Layout<Context>, relay: Relay<Context>): Pass<Context>[] {
  const routes = new Routes(layout, relay);
  return relay.passes.map((stations, pass) => ({
    // The first pass has the messages of the records, which a mapper has counted like any keys.
    bucketOf: pass === 0 ? bucketByStart((key) => routes.sharedEnd(key)) : ({ bytes, keyStart }) => bytes[keyStart]!,
    countsDistinct: false,
    check(totalsIn) {
      for (const station of stations) station.check?.(totalsIn);
    },
    *run(merged, surroundings) {
      const out = new PassOutbox(layout.next!, routes, surroundings);
      const delivery = new Delivery(routes, pass, out, surroundings.context);
      for (const tally of pass === 0 ? [merged] : unpacked(merged, pass, out)) yield* delivery.run(tally);
      out.close();
      return undefined;
    },
  }));
}
