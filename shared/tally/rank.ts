import { compareGroups, compareInGroup, type Entry, EntryView } from './entry.ts';
import { chainedByStart } from './sets.ts';
import type { Tally } from './tally.ts';

export type Top = number | 'all';

export function rowLimit(top: Top): number {
  return top === 'all' ? Infinity : top;
}

/** So many bytes fit a double as digits, with one more value for the end of a text. */
const SORTED_BYTES = 6;

/** The entries of a tally of groups, ascending. Most comparisons are of two numbers. */
function inOrder(names: Tally): number[] {
  const entries = names.entryNumbers();
  const [left, right] = [new EntryView(), new EntryView()];
  const first = names.view(entries[0] ?? 0, new EntryView());
  let shared = first.keyEnd - first.keyStart;
  for (const entry of entries) {
    const { bytes, keyStart, keyEnd } = names.view(entry, left);
    let same = 0;
    while (same < shared && keyStart + same < keyEnd && bytes[keyStart + same] === bytes[first.keyStart + same]) same++;
    shared = same;
  }
  const starts = new Float64Array(entries.length).map((_, index) => {
    const { bytes, keyStart, keyEnd } = names.view(entries[index]!, left);
    let number = 0;
    for (let at = keyStart + shared; at < keyStart + shared + SORTED_BYTES; at++)
      number = number * 257 + (at < keyEnd ? 1 + ((bytes[at]! + 2) & 0xff) : 0);
    return number;
  });
  return Array.from(entries.keys())
    .sort(
      (a, b) => starts[a]! - starts[b]! || compareGroups(names.view(entries[a]!, left), names.view(entries[b]!, right)),
    )
    .map((index) => entries[index]!);
}

/** The entry numbers of each group's top entries, in result order. A million groups make no object. */
export function rankEntryNumbers(tally: Tally, top: Top): number[] {
  const limit = rowLimit(top);
  const [view, left, right, floor] = [new EntryView(), new EntryView(), new EntryView(), new EntryView()];
  const { sets, firstOf, nextOf } = chainedByStart(tally, (key) => key.endOfParts(1));
  const entries = tally.entryNumbers();
  const ranked: number[] = [];
  const candidates: number[] = [];
  const trim = () => {
    if (candidates.length > 1) candidates.sort((a, b) => compareInGroup(tally.view(a, left), tally.view(b, right)));
    if (candidates.length > limit) candidates.length = limit;
  };
  for (const group of inOrder(sets)) {
    // `floor` is the last of the best entries so far: nothing behind it can make the cut.
    let hasFloor = false;
    for (let at = firstOf[group]!; at > 0; at = nextOf[at - 1]!) {
      if (hasFloor && compareInGroup(tally.view(entries[at - 1]!, view), floor) > 0) continue;
      if (candidates.push(entries[at - 1]!) <= limit * 2) continue;
      trim();
      tally.view(candidates[limit - 1]!, floor);
      hasFloor = true;
    }
    trim();
    for (const entry of candidates) ranked.push(entry);
    while (candidates.length > 0) candidates.pop();
  }
  return ranked;
}

/** Groups ascend; within one, count descends and then the key ascends. */
export function rank(tally: Tally, top: Top): Entry[] {
  const view = new EntryView();
  return rankEntryNumbers(tally, top).map((entry) => tally.view(entry, view).decode());
}
