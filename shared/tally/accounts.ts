import { EntryView } from './entry.ts';
import { Tally } from './tally.ts';

/** For keys that end in an account: adds to `counts` each key without it, once for every account. */
export function countAccounts(byAccount: Tally, counts = new Tally()): Tally {
  const view = new EntryView();
  for (const entry of byAccount.entryNumbers()) {
    const { data, keyStart } = byAccount.view(entry, view);
    counts.addEncoded(data, keyStart, view.endBeforeLastPart(), 1);
  }
  return counts;
}
