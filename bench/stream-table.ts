import type { Item, Key, Table } from '../shared/stream/dynamodb/table.ts';

const WRITE_UNIT_BYTES = 1024;
const READ_UNIT_BYTES = 4096;
/** The `version` attribute, which the real table adds. */
const VERSION_BYTES = 9;

/** As DynamoDB bills it: names and values, a number at a byte for two digits and one more. */
function itemBytes(item: Item | undefined): number {
  let bytes = VERSION_BYTES;
  for (const name in item) {
    const value = item[name];
    if (typeof value === 'number') bytes += name.length + 1 + Math.ceil(String(value).length / 2);
    else if (value !== undefined) bytes += name.length + Buffer.byteLength(value);
  }
  return bytes;
}

export class MemoryTable implements Table {
  readonly partitions = new Map<string, Map<string, Item>>();

  async get(keys: readonly Key[]): Promise<(Item | undefined)[]> {
    return keys.map(({ pk, sk }) => this.partitions.get(pk)?.get(sk));
  }

  async put(item: Item): Promise<boolean> {
    const partition = this.partitions.get(item.pk);
    if (!partition) this.partitions.set(item.pk, new Map([[item.sk, item]]));
    else if ((partition.get(item.sk)?.revision ?? -1) < item.revision) partition.set(item.sk, item);
    else return false;
    return true;
  }

  async *query(pk: string, { through }: { through?: string } = {}): AsyncGenerator<Item> {
    const items = [...(this.partitions.get(pk)?.values() ?? [])].filter(({ sk }) => !through || sk <= through);
    yield* items.sort((a, b) => (a.sk < b.sk ? 1 : -1));
  }

  async *ranked(ranking: string): AsyncGenerator<Key & { tier: number }> {
    const items = [...this.partitions.values()].flatMap((partition) => [...partition.values()]);
    const ranked = items.filter((item) => item.ranking === ranking);
    yield* ranked.map(({ pk, sk, tier }) => ({ pk, sk, tier: Number(tier) })).sort((a, b) => b.tier - a.tier);
  }
}

/**
 * Keeps only one total of each kind, and answers every read of a total with it. The consumer does all of its
 * work, and the time leaves out that of keeping 150,000 items in the same heap, which is DynamoDB's.
 */
export class ForgetfulTable extends MemoryTable {
  private readonly totals: { users?: Item; hashtags?: Item } = {};

  override async get(keys: readonly Key[]): Promise<(Item | undefined)[]> {
    return keys.map(({ pk, sk }) => {
      if (pk.startsWith('users#')) return this.totals.users;
      return pk.startsWith('hashtags#') ? this.totals.hashtags : this.partitions.get(pk)?.get(sk);
    });
  }

  override async put(item: Item): Promise<boolean> {
    if (!item.ranking) return super.put(item);
    // The first one's mark is behind every later batch, as a stored total's would be.
    this.totals[item.latest ? 'hashtags' : 'users'] ??= item;
    return true;
  }
}

export interface Meter {
  writes: number;
  writeUnits: number;
  readUnits: number;
}

/** Meters what DynamoDB would bill for the table itself, without its index. */
export class MeteredTable extends MemoryTable {
  private readonly meters = new Map<string, Meter>();

  /** Over the items whose partition keys start with one of these kinds. */
  sum(unit: keyof Meter, kinds: readonly string[]): number {
    return kinds.reduce((sum, kind) => sum + this.meter(kind)[unit], 0);
  }

  override async get(keys: readonly Key[]): Promise<(Item | undefined)[]> {
    const items = await super.get(keys);
    for (const [index, { pk }] of keys.entries())
      this.meter(pk).readUnits += Math.ceil(itemBytes(items[index]) / READ_UNIT_BYTES);
    return items;
  }

  override put(item: Item): Promise<boolean> {
    const bytes = Math.max(itemBytes(item), itemBytes(this.partitions.get(item.pk)?.get(item.sk)));
    const meter = this.meter(item.pk);
    meter.writes++;
    meter.writeUnits += Math.ceil(bytes / WRITE_UNIT_BYTES);
    return super.put(item);
  }

  override async *query(pk: string, options?: { through?: string }): AsyncGenerator<Item> {
    let bytes = 1;
    for await (const item of super.query(pk, options)) {
      bytes += itemBytes(item);
      yield item;
    }
    this.meter(pk).readUnits += Math.ceil(bytes / READ_UNIT_BYTES);
  }

  private meter(pk: string): Meter {
    const kind = pk.split('#', 1)[0]!;
    if (!this.meters.has(kind)) this.meters.set(kind, { writes: 0, writeUnits: 0, readUnits: 0 });
    return this.meters.get(kind)!;
  }
}
