// The pass that finds the pairs tells every combiner of the next what connects them, and the handles of their accounts.
import { writtenField } from '../../engine/field.ts';
import type { Message, Outbox, Station } from '../../engine/stations.ts';
import { ID, TEXT } from '../../engine/value-types.ts';
import { namesakeLabel } from '../../selection/identity.ts';
import type { Tally } from '../../tally/tally.ts';
import { byCodePoint } from '../../text/order.ts';
import { HANDLE, USER_ID } from '../../text/plain-codes.ts';
import { decoded, spanOf } from '../../text/span.ts';
import { plainBytes, withPlain } from '../fields/plain.ts';
import { newest } from '../linking/naming.ts';

/** Tells which accounts are connected, in memory that grows with the accounts and not with their pairs. */
class Forest {
  private readonly parents = new Map<string, string>();

  constructor(private readonly order: (one: string, other: string) => number = () => 0) {}

  /** The first of all that are connected with it. */
  rootOf(account: string): string {
    const { parents } = this;
    let root = account;
    for (let parent = parents.get(root); parent !== undefined; parent = parents.get(root)) root = parent;
    for (let at = account; at !== root; ) {
      const parent = parents.get(at)!;
      parents.set(at, root);
      at = parent;
    }
    return root;
  }

  /** Returns false if the two were connected already. */
  join(one: string, other: string): boolean {
    const [root, otherRoot] = [this.rootOf(one), this.rootOf(other)].sort(this.order);
    if (root !== otherRoot) this.parents.set(otherRoot!, root!);
    return root !== otherRoot;
  }
}

function kept<Key, Value>(
  map: Pick<Map<Key, Value>, 'get'> & { set(key: Key, value: Value): unknown },
  key: Key,
  make: () => Value,
): Value {
  if (!map.get(key)) map.set(key, make());
  return map.get(key)!;
}

/** A post's handle, or else no handle and its author's id as it is written. */
export const sighting = withPlain(
  writtenField('handle or id', TEXT, (post, out) => {
    const handle = post.utf8?.('handle');
    if (handle) out.utf8(handle);
    else out.parts(post.handle ? [post.handle] : ['', post.userId]);
  }),
  plainBytes(HANDLE, (posts, post, out) =>
    out.parts(['', ID.decode(decoded(spanOf(posts.word(post, USER_ID), posts.word(post, USER_ID + 1))))]),
  ),
);

/** Takes an account's sightings, and a message that says nothing if it may be in a pair. */
export const handles: Station = {
  code: 'h',
  acrossGroups: true,
  fewest: 2,
  receive(messages, { totalsOut }) {
    if (!messages.some(({ start, end }) => start === end)) return;
    totalsOut.add([messages[0]!.address, newest(messages, 0)?.toLowerCase() ?? newest(messages, 1)!]);
  },
};

/** For each combiner and group, the accounts that its pairs have connected so far. */
const linked = new WeakMap<Tally, Map<string, Forest>>();

/** Only the pairs that connect something new are told, so that nobody has to hold them all. */
export function link(accounts: readonly [string, string], { group }: Message, { totalsOut }: Outbox): void {
  const forests = kept(linked, totalsOut, () => new Map<string, Forest>());
  if (kept(forests, group, () => new Forest()).join(...accounts)) totalsOut.add([...accounts, group]);
}

/** The names and the clusters of all the accounts that are in a pair. */
export class Paired {
  private static readonly known = new WeakMap<Tally, Paired>();
  private readonly names = new Map<string, string>();
  private readonly forests = new Map<string, Forest>();

  static in({ totalsIn }: Outbox): Paired {
    return kept(Paired.known, totalsIn, () => new Paired(totalsIn));
  }

  private constructor(told: Tally) {
    const { names } = this;
    for (const { key } of told.entries()) if (key.length > 2) names.set(key[0]!, '').set(key[1]!, '');
    const owners = new Map<string, number>();
    for (const { key } of told.entries()) {
      const [account = '', handle = ''] = key;
      if (key.length > 2 || !names.has(account)) continue;
      names.set(account, handle);
      owners.set(handle, (owners.get(handle) ?? 0) + 1);
    }
    for (const [account, handle] of names)
      if (owners.get(handle)! > 1) names.set(account, namesakeLabel(handle, ID.decode(account)));
    const byName = (one: string, other: string) => byCodePoint(this.nameOf(one), this.nameOf(other));
    for (const { key } of told.entries())
      if (key.length > 2) kept(this.forests, key[2]!, () => new Forest(byName)).join(key[0]!, key[1]!);
  }

  nameOf(account: string): string {
    return this.names.get(account)!;
  }

  /** The name of its first member. */
  clusterOf({ group }: Message, account: string): string {
    return this.nameOf(this.forests.get(group)!.rootOf(account));
  }
}
