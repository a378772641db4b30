import type { Message, Outbox, Receiver, Station } from '../../engine/stations.ts';
import { endOfParts } from '../../tally/key.ts';
import { handles, link } from './paired.ts';
import { Numbering, postNumber, type WithPartners } from './shares.ts';

export interface PairUse {
  /** Is sent the shares of each account that may be in a pair. */
  sharesTo?: Receiver<WithPartners>;
  onPair(accounts: readonly [string, string], count: number, like: Message, out: Outbox): void;
}

const PARTS_BEFORE_ACCOUNTS = 5;
const [posts, accounts] = [new Numbering(), new Numbering()];

/** The other accounts that have a partner of at least so many different posts of this one, with the number of those. */
function frequentPartners(messages: readonly Message[], fewest: number): { other: string; posts: number }[] {
  posts.clear();
  accounts.clear();
  // A post comes once for each of its things, and these have to follow each other.
  const shares = messages.map((message) => ({ message, post: postNumber(message, posts) }));
  if (posts.size < shares.length) shares.sort((a, b) => a.post - b.post);
  const { data, start, end } = messages[0]!.storedAddress;
  const own = accounts.numberOf(data, start, end);
  const [counts, latestPost] = [[0], [0]];
  const found: { other: string; number: number }[] = [];
  for (const { message, post } of shares) {
    const { bytes, data, end } = message;
    for (let to = endOfParts(bytes, message.start, end, PARTS_BEFORE_ACCOUNTS); to < end; ) {
      const from = to + 1;
      to = endOfParts(bytes, from, end, 1);
      const number = accounts.numberOf(data, from, to);
      if (number === counts.length) counts.push(0);
      else if (number === own || latestPost[number] === post) continue;
      latestPost[number] = post;
      if (++counts[number]! === fewest) found.push({ other: bytes.toString('utf8', from, to), number });
    }
  }
  return found.map(({ other, number }) => ({ other, posts: counts[number]! }));
}

/** The stations of two passes. Most accounts that meet do so only once, and the first drops those. */
export function countingPairs(minShared: number, { sharesTo, onPair }: PairUse) {
  /** Each of the two comes with the number of its posts that have a partner of the other's. */
  const pairs: Station<readonly [account: string]> = {
    code: 'p',
    fewest: 2,
    receive([one, other], out) {
      const both = [one!.parts[0], other!.parts[0]] as const;
      link(both, one!, out);
      onPair(both, Math.min(one!.count, other!.count), one!, out);
    },
  };

  const sharers: Station<WithPartners> = {
    code: 'd',
    fewest: minShared,
    receive(messages, out) {
      const frequent = frequentPartners(messages, minShared);
      if (frequent.length === 0) return;
      const like = messages[0]!;
      const account = like.address;
      // An account starts with its length, so no other two give the same address.
      for (const { other, posts } of frequent)
        out.send(pairs, like, account < other ? account + other : other + account, [account], posts);
      out.send(handles, like, account, ['']);
      if (sharesTo) for (const share of messages) out.send(sharesTo, share, account, [share]);
    },
  };
  return { sharers, pairs };
}
