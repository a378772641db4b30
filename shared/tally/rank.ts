import { compareGroups, compareInGroup, type Entry, EntryView } from './entry.ts';
import { Tally } from './tally.ts';

export type Top = number | 'all';

export function rowLimit(top: Top): number {
  return top === 'all' ? Infinity : top;
}

interface Group {
  candidates: number[];
  /** The last of the best entries so far: nothing behind it can make the cut. */
  floor?: EntryView;
}

/** The entry numbers of each group's top entries, in result order. */
export function rankEntryNumbers(tally: Tally, top: Top): number[] {
  const limit = rowLimit(top);
  const [view, left, right] = [new EntryView(), new EntryView(), new EntryView()];
  const trim = (group: Group) => {
    group.candidates.sort((a, b) => compareInGroup(tally.view(a, left), tally.view(b, right)));
    if (group.candidates.length <= limit) return;
    group.candidates.length = limit;
    group.floor = tally.view(group.candidates[limit - 1]!, new EntryView());
  };

  const groupNames = new Tally();
  const groups = new Map<number, Group>();
  const entries = tally.entryNumbers();
  for (let index = 0; index < entries.length; index++) {
    tally.view(entries[index]!, view);
    const name = groupNames.addEncoded(view.data, view.keyStart, view.endOfParts(1), 1);
    let group = groups.get(name);
    if (!group) {
      group = { candidates: [] };
      groups.set(name, group);
    }
    if (group.floor && compareInGroup(view, group.floor) > 0) continue;
    if (group.candidates.push(entries[index]!) > limit * 2) trim(group);
  }

  for (const group of groups.values()) trim(group);
  return [...groups.values()]
    .map((group) => group.candidates)
    .sort((a, b) => compareGroups(tally.view(a[0]!, left), tally.view(b[0]!, right)))
    .flat();
}

/** Groups ascend; within one, count descends and then the key ascends. */
export function rank(tally: Tally, top: Top): Entry[] {
  const view = new EntryView();
  return rankEntryNumbers(tally, top).map((entry) => tally.view(entry, view).decode());
}
