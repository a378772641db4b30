import { readBytes } from '../../storage/objects.ts';
import { EntryDecoder, EntryEncoder, mergeEncoded } from '../../tally/codec.ts';
import { EntryView } from '../../tally/entry.ts';
import { rankEntryNumbers } from '../../tally/rank.ts';
import { Tally } from '../../tally/tally.ts';
import { keyInAllLanguages } from './keys.ts';
import { layerFile } from './layers.ts';
import type { Head, TotalsFolder } from './store.ts';

/** Those who were offered and lead in no ranking are dropped once there are this many new ones. */
const MAX_CONTENDERS = 30_000;

const scratch = new EntryView();

/** The keys and counts at the top of every ranking in the layers, encoded in the order of the rankings. */
export async function readLeaders({ storage, folder }: TotalsFolder, { layers: [newest] }: Head): Promise<Buffer> {
  return newest ? readBytes(storage, layerFile(folder, newest.name, 'leaders')) : Buffer.alloc(0);
}

/** Counts only grow, so the next leaders are found among the present ones and the keys that changed. */
export class Leaders {
  private readonly tally = new Tally();
  private readonly sums = new Tally();
  private keptSize: number;

  constructor(
    encoded: Buffer,
    private readonly perGroup: number,
  ) {
    this.keptSize = mergeEncoded(this.tally, encoded).size;
  }

  /** Takes the whole totals of some keys, in all their languages. */
  offer(encoded: Buffer): void {
    const { sums } = this;
    sums.clear();
    for (const view = new EntryDecoder(encoded); view.next(); ) {
      this.raise(view);
      const { data, keyStart, keyEnd } = keyInAllLanguages(view);
      sums.addEncoded(data, keyStart, keyEnd, view.count);
    }
    const view = new EntryView();
    for (const entry of sums.entryNumbers()) this.raise(sums.view(entry, view));
    if (this.tally.size < this.keptSize + MAX_CONTENDERS) return;
    const kept = this.encode();
    this.tally.clear();
    this.keptSize = mergeEncoded(this.tally, kept).size;
  }

  encode(): Buffer {
    const encoder = new EntryEncoder();
    const view = new EntryView();
    for (const entry of rankEntryNumbers(this.tally, this.perGroup)) encoder.add(this.tally.view(entry, view));
    return encoder.take();
  }

  /** Replaces a key's count, where a tally would add to it. */
  private raise({ data, keyStart, keyEnd, count }: EntryView): void {
    const sum = this.tally.view(this.tally.addEncoded(data, keyStart, keyEnd, count), scratch).count;
    if (sum > count) this.tally.addEncoded(data, keyStart, keyEnd, count - sum);
  }
}
