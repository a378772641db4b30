import type { Message, Outbox, Parts, Station } from '../../engine/stations.ts';

/** What tells one of an account's posts from the others, and, where shares are shown, its time and its thing. */
export type PairedPost = readonly [post: string, timeMs: string, thing: string];

export interface Pair {
  accounts: readonly [string, string];
  count: number;
  /** Where shares are shown: those of either account with a partner of the other's. */
  shares: { account: string; post: PairedPost }[];
  like: Message;
}

export interface PairUse {
  showsShares: boolean;
  onPair(pair: Pair, out: Outbox): void;
}

/** One share of the account at the address, with all the other accounts that have a partner of it. */
export type WithPartners = readonly [...PairedPost, ...partners: string[]];
const FIRST_PARTNER = 3;

/** Alone, the account comes with the number of its posts that have a partner of the other's. */
type ToPair = readonly [account: string] | readonly [account: string, ...PairedPost];

function pairAddress(one: string, other: string): string {
  // With the length, no other two accounts give the same address.
  return one < other ? `${one.length}${one}${other}` : `${other.length}${other}${one}`;
}

/** For each other account, how many different posts have a partner of that account's. */
function postsByPartner(messages: readonly Message<WithPartners>[]): Map<string, { posts: number; latest: string }> {
  const byPartner = new Map<string, { posts: number; latest: string }>();
  // A post comes once for each of its things, and these have to follow each other.
  for (const parts of messages.map(({ parts }) => parts).sort((a, b) => (a[0] < b[0] ? -1 : 1))) {
    const post = parts[0];
    for (let at = FIRST_PARTNER; at < parts.length; at++) {
      const known = byPartner.get(parts[at]!);
      if (!known) byPartner.set(parts[at]!, { posts: 1, latest: post });
      else if (known.latest !== post) {
        known.posts++;
        known.latest = post;
      }
    }
  }
  return byPartner;
}

/** Two passes. Most accounts that meet do so only once, and the first pass drops those before they become keys. */
export function countingPairs(minShared: number, { showsShares, onPair }: PairUse) {
  const pairs: Station<ToPair> = {
    code: 'p',
    receive(messages, out) {
      const [one, other] = messages.filter(({ parts }) => parts.length === 1);
      if (!one || !other) return;
      const shares = messages.flatMap(({ parts: [account, ...post] }) =>
        post.length > 0 ? { account, post: post as Parts as PairedPost } : [],
      );
      const count = Math.min(one.count, other.count);
      onPair({ accounts: [one.parts[0], other.parts[0]], count, shares, like: one }, out);
    },
  };

  const sharers: Station<WithPartners> = {
    code: 'd',
    *receive(messages, out) {
      if (messages.length < minShared) return;
      const like = messages[0]!;
      const account = like.address;
      const byPartner = postsByPartner(messages);
      for (const [other, { posts }] of byPartner)
        if (posts >= minShared) out.send(pairs, like, pairAddress(account, other), [account], posts);
      for (const { parts } of showsShares ? messages : []) {
        const [post, timeMs, thing, ...partners] = parts;
        for (const other of partners)
          if (byPartner.get(other)!.posts >= minShared)
            out.send(pairs, like, pairAddress(account, other), [account, post, timeMs, thing]);
        yield;
      }
    },
  };
  return { sharers, passes: [[sharers], [pairs]] };
}
