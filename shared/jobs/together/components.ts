import type { Message, Outbox, Station } from '../../engine/stations.ts';
import { byCodePoint } from '../../text/order.ts';
import { Forest } from './forest.ts';
import type { Pair } from './pairs.ts';

/** An account of a cluster. What else is `known` of it is up to the job. */
export interface Member {
  address: string;
  name: string;
  known: string;
}

type ToGroup =
  | readonly [kind: 'link', account: string, other: string]
  | readonly [kind: 'member', account: string, name: string, known: string];

/** For each stretch of a pass, and each group, the accounts that its pairs have connected so far. */
const forests = new WeakMap<Outbox, Map<string, Forest>>();

export interface Components {
  station: Station;
  link(pair: Pair, out: Outbox): void;
  addMember(member: Member, like: Message, out: Outbox): void;
}

/** Brings the paired accounts of a group to one place, and finds the connected ones. Members come in order of name. */
export function components(onCluster: (members: Member[], like: Message, out: Outbox) => void): Components {
  const station: Station<ToGroup> = {
    code: 'c',
    *receive(messages, out) {
      const forest = new Forest();
      for (const { parts } of messages) if (parts[0] === 'link') forest.join(parts[1], parts[2]);
      const clusters = new Map<string, Member[]>();
      for (const { parts } of messages) {
        if (parts[0] === 'link') continue;
        const [root, member] = [forest.rootOf(parts[1]), { address: parts[1], name: parts[2], known: parts[3] }];
        if (!clusters.get(root)?.push(member)) clusters.set(root, [member]);
      }
      for (const members of clusters.values()) {
        members.sort((a, b) => byCodePoint(a.name, b.name));
        onCluster(members, messages[0]!, out);
        yield;
      }
    },
  };
  return {
    station,
    // Only the pairs that connect something new go there, so that it never has to hold them all.
    link({ accounts, like }, out) {
      const byGroup = forests.get(out) ?? new Map<string, Forest>();
      const forest = byGroup.get(like.group) ?? new Forest();
      forests.set(out, byGroup.set(like.group, forest));
      if (forest.join(...accounts)) out.send(station, like, '', ['link', ...accounts]);
    },
    addMember: ({ address, name, known }, like, out) => out.send(station, like, '', ['member', address, name, known]),
  };
}

/** An account's cargo, for each group in which it has some. */
export function byGroup<Item extends { message: Message }>(cargo: readonly Item[]): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of cargo) if (!groups.get(item.message.group)?.push(item)) groups.set(item.message.group, [item]);
  return [...groups.values()];
}
