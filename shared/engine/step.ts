import { EntryView } from '../tally/entry.ts';
import { compareKeys, endOfParts, GROUP_SEPARATOR, KeyBuilder, SEPARATOR } from '../tally/key.ts';
import { chainedByStart } from '../tally/sets.ts';
import { Tally } from '../tally/tally.ts';
import type { Field } from './field.ts';
import type { Layout } from './layout.ts';
import type { Emit, MergedKey } from './question.ts';

const remainder = new KeyBuilder();

/** Each set of the entries whose keys share their start. `sharedEnd` says where that ends. */
export function* entrySets(
  tally: Tally,
  sharedEnd: (key: EntryView) => number,
  entries = tally.entryNumbers(),
): Generator<number[]> {
  const { sets, firstOf, nextOf } = chainedByStart(tally, sharedEnd, entries);
  for (const set of sets.entryNumbers()) {
    const members: number[] = [];
    for (let at = firstOf[set]!; at > 0; at = nextOf[at - 1]!) members.push(entries[at - 1]!);
    yield members;
  }
}

/** It holds little, since a million of them may arrive together. */
class StoredKey implements MergedKey {
  constructor(
    private readonly of: { layout: Layout; merged: Tally; views: readonly EntryView[] },
    private readonly entry: number,
  ) {}

  /** Holds until another key is viewed on the same side. */
  view(side: 0 | 1 = 0): EntryView {
    return this.of.merged.view(this.entry, this.of.views[side]!);
  }

  get count(): number {
    return this.view().count;
  }

  value<Value>(field: Field<Value>): Value {
    const { layout } = this.of;
    const { bytes, keyStart, keyEnd, labelStart, labelEnd } = this.view();
    const inKey = layout.counted.indexOf(field);
    const part = inKey >= 0 ? inKey : layout.label.findIndex(([, other]) => other === field);
    const end = inKey >= 0 ? keyEnd : labelEnd;
    const start = startOfPart(bytes, inKey >= 0 ? keyStart : labelStart, end, part);
    return field.type.decode(bytes.toString('utf8', start, endOfParts(bytes, start, end, 1)));
  }

  without(fields: readonly Field[]): string {
    const { bytes, keyStart, keyEnd } = this.view();
    remainder.length = 0;
    for (let part = 0, start = keyStart; start <= keyEnd; part++) {
      const end = endOfParts(bytes, start, keyEnd, 1);
      if (!fields.includes(this.of.layout.counted[part]!)) remainder.appendBytes(bytes, start, end).byte(SEPARATOR);
      start = end + 1;
    }
    return remainder.bytes.toString('latin1', 0, remainder.length);
  }

  isGreaterThan(other: StoredKey): boolean {
    const [a, b] = [this.view(), other.view(1)];
    return compareKeys(a.bytes, a.labelStart, a.labelEnd, b.bytes, b.labelStart, b.labelEnd) > 0;
  }
}

function startOfPart(bytes: Uint8Array, start: number, end: number, part: number): number {
  return part === 0 ? start : endOfParts(bytes, start, end, part) + 1;
}

function inKeyOrder(a: EntryView, b: EntryView): number {
  return compareKeys(a.bytes, a.keyStart, a.keyEnd, b.bytes, b.keyStart, b.keyEnd);
}

function* keysTogether(layout: Layout, merged: Tally): Generator<MergedKey[]> {
  const of = { layout, merged, views: [new EntryView(), new EntryView()] };
  for (const entries of entrySets(merged, layout.sharedEnd!)) {
    const keys = entries.map((entry) => new StoredKey(of, entry));
    yield keys.length > 1 ? keys.sort((a, b) => inKeyOrder(a.view(), b.view(1))) : keys;
  }
}

/** For each group, the rank below which no row can be among the first `limit`. */
export class Cutoffs {
  private readonly groups = new Tally();
  private readonly byGroup = new Map<number, { cutoff: number; ranks: number[] }>();

  constructor(private readonly limit: number) {}

  admit({ bytes, data, length }: KeyBuilder, rank: number): boolean {
    if (this.limit === Infinity) return true;
    const group = this.groups.addEncoded(data, 0, endOfParts(bytes, 0, length, 1), 0);
    const best = this.byGroup.get(group) ?? { cutoff: -Infinity, ranks: [] };
    if (rank < best.cutoff) return false;
    this.byGroup.set(group, best);
    if (best.ranks.push(rank) > 2 * this.limit) {
      best.ranks.sort((a, b) => b - a).length = this.limit;
      best.cutoff = best.ranks.at(-1)!;
    }
    return true;
  }
}

/** The entries to rank, with at least the first `limit` of each group. `merged` must hold every key that has to meet one of its keys. */
export function entriesToRank<Context>(layout: Layout<Context>, merged: Tally, context: Context, limit: number): Tally {
  const { step } = layout.question;
  if (!step || !('rows' in step)) return merged;
  const [rows, key, label] = [new Tally(), new KeyBuilder(), new KeyBuilder()];
  // `NEXT_PART` may be in a key several times, so each search starts after the last find of the same field.
  const lastFound = new Map<Field, number>();
  const parts = layout.ranked.map(([, field]) => {
    const part = layout.counted.indexOf(field, (lastFound.get(field) ?? -1) + 1);
    lastFound.set(field, part);
    return part;
  });

  const cutoffs = new Cutoffs(limit);
  const emit: Emit = (like, rank, values, moved) => {
    const { bytes, keyStart, keyEnd } = (like as StoredKey).view();
    key.length = 0;
    for (const [index, part] of parts.entries()) {
      if (index > 0) key.byte(index < layout.groupParts ? GROUP_SEPARATOR : SEPARATOR);
      const start = startOfPart(bytes, keyStart, keyEnd, part);
      if (moved && moved[0] === layout.counted[part]) key.append(moved[0].type.encode(moved[1]));
      else key.appendBytes(bytes, start, endOfParts(bytes, start, keyEnd, 1));
    }
    if (moved || cutoffs.admit(key, rank))
      rows.addLabelled(key, label.set(values ? [JSON.stringify(values())] : []), rank);
  };

  for (const keys of keysTogether(layout, merged)) step.rows(keys, emit, context);
  return rows;
}
