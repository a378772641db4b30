import type { Message, Outbox, Receiver, Station } from '../../engine/stations.ts';
import { NUMBER_BYTES } from '../../engine/value-types.ts';
import { endOfParts } from '../../tally/key.ts';
import { Numbering } from './numbering.ts';
import { handles, link } from './paired.ts';
import { BY_IDENTITY, type WithPartners } from './shares.ts';

export interface PairUse {
  /** Is sent the shares of each account that may be in a pair. */
  sharesTo?: Receiver<WithPartners>;
  onPair(accounts: readonly [string, string], count: number, like: Message, out: Outbox): void;
}

/** The post, how it is shown, and its thing. */
const PARTS_AFTER_TIME = 3;
const [posts, accounts] = [new Numbering(), new Numbering()];
/** By the numbers of `accounts`. */
const [counts, latestPost] = [[0], [0]];

/** The other accounts that have a partner of at least so many different posts of this one, with the number of those. */
function frequentPartners(messages: readonly Message[], fewest: number): { other: string; posts: number }[] {
  const { bytes, start, end } = messages[0]!;
  posts.clear(messages.length);
  accounts.clear(8 * messages.length);
  const own = accounts.numberOf(bytes, start, end);
  const accountBytes = accounts.end - start;
  const shares: { post: number; first: number; end: number }[] = [];
  for (const { start, end } of messages) {
    const time = start + accountBytes + 1;
    const post = time + NUMBER_BYTES + 1;
    const number = posts.numberOf(bytes, bytes[post] === BY_IDENTITY.charCodeAt(0) ? post : time, end, post);
    shares.push({ post: number, first: endOfParts(bytes, post, end, PARTS_AFTER_TIME) + 1, end });
  }
  // A post comes once for each of its things, and these have to follow each other.
  if (posts.size < shares.length) shares.sort((a, b) => a.post - b.post);
  const found: { other: string; number: number }[] = [];
  for (const { post, first, end } of shares) {
    for (let at = first; at < end; at = accounts.end + 1) {
      const { size } = accounts;
      const number = accounts.numberOf(bytes, at, end);
      if (number === size) counts[number] = 0;
      else if (number === own || latestPost[number] === post) continue;
      latestPost[number] = post;
      if (++counts[number]! === fewest) found.push({ other: bytes.toString('utf8', at, accounts.end), number });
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
