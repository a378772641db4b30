import { EntryView } from './entry.ts';
import { Tally } from './tally.ts';

/**
 * Gathers the entries whose keys share their start. `sharedEnd` says where that ends. Each start is an entry of `sets`,
 * and has a chain of places in `entries`: `firstOf` its entry, and then `nextOf` each place. Places count from one.
 */
export function chainedByStart(tally: Tally, sharedEnd: (key: EntryView) => number, entries = tally.entryNumbers()) {
  const [sets, view] = [new Tally(), new EntryView()];
  const nextOf = new Int32Array(entries.length);
  for (let index = 0; index < entries.length; index++) {
    const { data, keyStart } = tally.view(entries[index]!, view);
    nextOf[index] = sets.addEncoded(data, keyStart, sharedEnd(view), 1);
  }
  const firstOf = new Int32Array((sets.entryNumbers().at(-1) ?? 0) + 1);
  for (let index = entries.length - 1; index >= 0; index--) {
    const set = nextOf[index]!;
    nextOf[index] = firstOf[set]!;
    firstOf[set] = index + 1;
  }
  return { sets, firstOf, nextOf };
}
