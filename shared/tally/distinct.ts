import { EntryView } from './entry.ts';
import { Tally } from './tally.ts';

/** Adds to `counts` each key without its last part, once for every different last part. */
export function countDistinct(members: Tally, counts = new Tally()): Tally {
  const view = new EntryView();
  for (const entry of members.entryNumbers()) {
    const { data, keyStart } = members.view(entry, view);
    counts.addEncoded(data, keyStart, view.endBeforeLastPart(), 1);
  }
  return counts;
}
