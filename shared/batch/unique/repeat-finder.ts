import { entrySets } from '../../engine/step.ts';
import type { Storage } from '../../storage/storage.ts';
import { EntryView } from '../../tally/entry.ts';
import type { Tally } from '../../tally/tally.ts';
import { loadSplits } from '../plan/store.ts';
import type { Plan } from '../types.ts';
import { identityEnd, parsePlace, splitTag } from './places.ts';

/** A repeat is stored as two 32-bit numbers: its split's index, and its ordinal there. */
export const REPEAT_BYTES = 8;

interface SplitOrder {
  index: number;
  /** For each piece, its file's place among the inputs and its own start in that file. */
  pieces: { rank: number; start: number }[];
}

interface Copy {
  split: number;
  rank: number;
  start: number;
  ordinal: number;
}

function inInputOrder(a: Copy, b: Copy): number {
  return a.rank - b.rank || a.start - b.start || a.ordinal - b.ordinal;
}

/** Finds, among the places that a combiner has merged, every copy of a post but the first. */
export class RepeatFinder {
  private splits: Map<string, SplitOrder> | undefined;

  constructor(
    private readonly storage: Storage,
    private readonly plan: Plan,
  ) {}

  /** The keys of `places` are (identity, place), and it has all the places of each identity in it. */
  async repeatsIn(places: Tally): Promise<Buffer> {
    const view = new EntryView();
    const repeated: number[][] = [];
    for (const entries of entrySets(places, identityEnd)) if (entries.length > 1) repeated.push(entries);
    const repeats = Buffer.alloc(repeated.reduce((sum, { length }) => sum + length - 1, 0) * REPEAT_BYTES);
    if (repeated.length > 0) this.splits ??= await this.loadOrder();
    let written = 0;
    for (const entries of repeated) {
      const copies = entries.map((entry) => this.copyAt(places.view(entry, view))).sort(inInputOrder);
      for (const { split, ordinal } of copies.slice(1))
        written = repeats.writeUInt32LE(ordinal, repeats.writeUInt32LE(split, written));
    }
    return repeats;
  }

  private copyAt(view: EntryView): Copy {
    const place = parsePlace(view.bytes.toString('latin1', view.endBeforeLastPart() + 1, view.keyEnd));
    const { index, pieces } = this.splits!.get(place.splitTag)!;
    const { rank, start } = pieces[place.piece]!;
    return { split: index, rank, start, ordinal: place.ordinal };
  }

  private async loadOrder(): Promise<Map<string, SplitOrder>> {
    const splits = new Map<string, SplitOrder>();
    let index = 0;
    for await (const { id, pieces, ranks } of loadSplits(this.storage, this.plan)) {
      const order = pieces.map(({ range }, piece) => ({ rank: ranks[piece]!, start: range?.start ?? 0 }));
      splits.set(splitTag(id), { index: index++, pieces: order });
    }
    return splits;
  }
}
