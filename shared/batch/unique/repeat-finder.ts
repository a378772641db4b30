import type { Storage } from '../../storage/storage.ts';
import { EntryView } from '../../tally/entry.ts';
import { Tally } from '../../tally/tally.ts';
import { loadSplits } from '../plan/store.ts';
import type { Plan } from '../types.ts';
import { parsePlace, splitTag } from './places.ts';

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

function isEarlier(a: Copy, b: Copy): boolean {
  return (a.rank - b.rank || a.start - b.start || a.ordinal - b.ordinal) < 0;
}

/** Finds, among the places that a combiner has merged, every copy of a post but the first. */
export class RepeatFinder {
  private readonly identities = new Tally();
  private splits: Map<string, SplitOrder> | undefined;

  constructor(
    private readonly storage: Storage,
    private readonly plan: Plan,
  ) {}

  /** The keys of `places` are (identity, place), and it has all the places of each identity in it. */
  async repeatsIn(places: Tally): Promise<Buffer> {
    const { identities } = this;
    const view = new EntryView();
    identities.clear();
    const entries = places.entryNumbers();
    const identityOf = entries.map((entry) => {
      const { data, keyStart } = places.view(entry, view);
      return identities.addEncoded(data, keyStart, view.endBeforeLastPart(), 1);
    });
    const repeats = Buffer.alloc((places.size - identities.size) * REPEAT_BYTES);
    if (repeats.length === 0) return repeats;

    this.splits ??= await this.loadOrder();
    const earliest = new Map<number, Copy>();
    let written = 0;
    for (let index = 0; index < entries.length; index++) {
      const identity = identityOf[index]!;
      if (identities.view(identity, view).count === 1) continue;
      const copy = this.copyAt(places.view(entries[index]!, view));
      const rival = earliest.get(identity);
      const isFirst = !rival || isEarlier(copy, rival);
      if (isFirst) earliest.set(identity, copy);
      if (!rival) continue;
      const { split, ordinal } = isFirst ? rival : copy;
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
