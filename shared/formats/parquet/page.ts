import { KIB, MIB } from '../../text/quantities.ts';
import { workspace } from '../../text/workspace.ts';
import { copyIn, type Unpack } from './codecs.ts';
import { MAX_BATCH_ROWS } from './column.ts';
import { advance, type Body, decodedBytes, readRuns, readValues } from './encodings.ts';
import { decoding } from './faults.ts';
import { kernels } from './kernels.ts';
import { moveIn, type PageMemory, type Room } from './memory.ts';
import { ENCODINGS, type PageHeader } from './page-header.ts';
import type { LeafType } from './types.ts';
import { listedBytes, Values } from './values.ts';

/** So much of a page is decoded where only its first entries are wanted. */
export const HEAD_BYTES = 128 * KIB;
/** A dictionary up to this size keeps the cells that are made of it. In a list any does, since a row may repeat an entry at will. */
const MAX_KEPT_BYTES = 4 * MIB;

/** What the pages of one leaf in one row group share. */
export interface Chunk {
  /** Names the column in messages. */
  readonly label: string;
  readonly type: LeafType;
  readonly unpack: Unpack;
  readonly memory: PageMemory;
}

/** A decoded page. The addresses are those of one word for each entry, and 0 for levels that can only be 0. */
export interface Entries {
  repetitions: number;
  definitions: number;
  /** Into `values`, or -1 for a null. */
  indexes: number;
  values: Values;
  /** Room for 8 bytes for each row of a batch. */
  gathered: number;
}

/** A page that has been fetched. It is decompressed only once its entries are asked for. */
export class Page {
  /** Of the entries that are wanted. */
  readonly count: number;
  private readonly keepsCells: boolean;
  private readonly rooms: Room[];
  /** Where its stored bytes lie. */
  private stored: [start: number, end: number] = [0, 0];
  private decoded: Entries | undefined;

  constructor(
    private readonly header: PageHeader,
    private readonly chunk: Chunk,
    private readonly dictionary: Page | undefined,
    maxCount: number,
  ) {
    const { count, encoding, plainBytes, isDictionary } = header;
    const { type, memory, label } = chunk;
    const canCut = encoding === ENCODINGS.plain || encoding === ENCODINGS.dictionary;
    this.count = canCut ? Math.min(count, maxCount) : count;
    const words = 1 + Math.sign(type.maxRepetition) + Math.sign(type.maxDefinition);
    const valueBytes = encoding === ENCODINGS.dictionary ? 4 : decodedBytes(encoding, type) + listedBytes(type);
    const listBytes = this.count * (words * 4 + valueBytes) + Math.min(count, MAX_BATCH_ROWS) * 8;
    this.keepsCells = isDictionary && (!type.isFlat || plainBytes <= MAX_KEPT_BYTES);
    const cellBytes = isDictionary && !type.isFlat ? plainBytes * 2 + count * 64 : 0;
    this.rooms = [memory.allocate(plainBytes + listBytes, label, plainBytes + listBytes + cellBytes)];
  }

  get isCut(): boolean {
    return this.count < this.header.count;
  }

  receive(start: number, end: number): void {
    this.stored = [start, end];
    // These texts need memory that no header foretells, and the workspace may only grow between batches.
    if (this.header.encoding === ENCODINGS.prefixes) this.entries();
  }

  entries(): Entries {
    moveIn();
    this.decoded ??= decoding(this.chunk.label, () => this.decode());
    return this.decoded;
  }

  free(): void {
    for (const room of this.rooms) this.chunk.memory.free(room);
  }

  private unpacked(): Body {
    const { plainBytes, levelBytes: [first, second] = [0, 0], isCompressed } = this.header;
    const { unpack, memory, label } = this.chunk;
    const [stored, room] = [workspace.bytes.subarray(...this.stored), this.rooms[0]!];
    const length = this.isCut ? Math.min(HEAD_BYTES, plainBytes) : plainBytes;
    const at = room.take(plainBytes);
    const [start, end] = [at + stored.copy(workspace.bytes, at, 0, first + second), at + plainBytes];
    const target = { start, end, stop: Math.max(start, at + length) };
    // Some writers store nothing where there is nothing to compress.
    if (start < end) (isCompressed ? unpack : copyIn)(stored.subarray(first + second), target);
    const takeMore = (bytes: number) => this.rooms[this.rooms.push(memory.allocate(bytes, label)) - 1]!.take(bytes);
    return { at, end: at + length, room, takeMore };
  }

  private decode(): Entries {
    const { count, header } = this;
    const { type } = this.chunk;
    const body = this.unpacked();
    const { room } = body;
    const defined = header.isDictionary ? 0 : type.maxDefinition;
    const repetitions = this.levels(body, 0, header.isDictionary ? 0 : type.maxRepetition).address;
    const { address: definitions, found } = this.levels(body, 1, defined);
    const [values, picks] =
      header.encoding === ENCODINGS.dictionary
        ? this.picked(body, found)
        : [new Values(readValues(body, found, header.encoding, type), found, type, room, this.keepsCells), 0];
    let indexes = picks;
    if (!header.isDictionary && (!picks || found < count)) {
      indexes = room.take(count * 4);
      kernels.placeValues(definitions, defined, picks, indexes, count);
    }
    return { repetitions, definitions, indexes, values, gathered: room.take(Math.min(count, MAX_BATCH_ROWS) * 8) };
  }

  private levels(body: Body, which: 0 | 1, greatest: number): { address: number; found: number } {
    const { levelBytes, levelEncodings } = this.header;
    if (greatest === 0) {
      advance(body, levelBytes?.[which] ?? 0);
      return { address: 0, found: this.count };
    }
    if (levelEncodings[which] === ENCODINGS.oldBits) throw new Error('its levels have an encoding that was given up');
    return readRuns(body, this.count, greatest, levelBytes?.[which]);
  }

  /** The dictionary, and the address of the `count` indexes into it. */
  private picked(body: Body, count: number): [Values, number] {
    const { type } = this.chunk;
    if (count === 0) return [new Values(readValues(body, 0, ENCODINGS.plain, type), 0, type, body.room, false), 0];
    if (!this.dictionary?.count) throw new Error('its dictionary is missing');
    const width = workspace.bytes[advance(body, 1)]!;
    const { address } = readRuns(body, count, this.dictionary.count - 1, body.end - body.at, width);
    return [this.dictionary.entries().values, address];
  }
}
