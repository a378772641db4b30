import { field } from '../engine/field.ts';
import { NUMBER, TEXT } from '../engine/value-types.ts';
import { byCodePoint } from '../text/order.ts';
import { type Job, type JobQuestion, ONLY_WHEN_ASKED } from './job.ts';
import { NEWEST_POST, naming, plainName } from './linking/naming.ts';
import type { JobOptions } from './options.ts';
import { byGroup, components, type Member } from './together/components.ts';
import { NO_PROOF, whyNoPairs } from './together/notes.ts';
import type { PairedPost } from './together/pairs.ts';
import { findingPairs } from './together/partners.ts';

export type ClusterRow = {
  language: string;
  accounts: number;
  pairs: number;
  count: number;
  members: string[];
  first: string;
  last: string;
  example: string;
  /** Of each member. */
  userIds: string[];
  /** A few of the things that the members shared most. The first is `example`. */
  things: string[];
  /** For each member, the times of its first shares, with spaces between. Empty for all but the busiest members. */
  shareTimes: string[];
};

export const MAX_DRAWN_SHARES = 100;
const MAX_DRAWN_MEMBERS = 40;
const MAX_THINGS = 3;

/** What an account did in its cluster. Its size does not grow with the account's posts. */
interface Activity {
  pairs: number;
  posts: number;
  lastMs: number;
  firstTimesMs: number[];
  things: [thing: string, posts: number][];
}

type Cargo = readonly [kind: 'pair'] | readonly [kind: 'post', ...PairedPost];

function commonest(counted: readonly Activity['things'][number][]): Activity['things'] {
  const sums = new Map<string, number>();
  for (const [thing, count] of counted) sums.set(thing, (sums.get(thing) ?? 0) + count);
  return [...sums].sort(([a, aCount], [b, bCount]) => bCount - aCount || byCodePoint(a, b)).slice(0, MAX_THINGS);
}

function activityOf(cargo: readonly { message: { count: number }; parts: Cargo }[]): Activity {
  const shares = cargo.flatMap(({ parts }) => (parts[0] === 'post' ? [parts] : []));
  // The versions of an edited post have different times.
  const timeOf = new Map<string, number>();
  for (const [, post, time] of shares) timeOf.set(post, Math.min(Number(time), timeOf.get(post) ?? Infinity));
  const timesMs = [...timeOf.values()].sort((a, b) => a - b);
  return {
    pairs: cargo.find(({ parts }) => parts[0] === 'pair')?.message.count ?? 0,
    posts: timesMs.length,
    lastMs: timesMs.at(-1)!,
    firstTimesMs: timesMs.slice(0, MAX_DRAWN_SHARES),
    things: commonest(shares.map(([, , , thing]) => [thing, 1])),
  };
}

function rowOf(members: readonly Member[]): Omit<ClusterRow, 'language'> {
  const activities = members.map(({ known }): Activity => JSON.parse(known));
  const drawn = new Set(activities.toSorted((a, b) => b.posts - a.posts).slice(0, MAX_DRAWN_MEMBERS));
  const things = commonest(activities.flatMap(({ things }) => things)).map(([thing]) => thing);
  const instant = (timeMs: number) => new Date(timeMs).toISOString();
  return {
    accounts: members.length,
    pairs: activities.reduce((sum, { pairs }) => sum + pairs, 0),
    count: activities.reduce((sum, { posts }) => sum + posts, 0),
    members: members.map(({ name }) => name),
    first: instant(activities.reduce((first, { firstTimesMs }) => Math.min(first, firstTimesMs[0]!), Infinity)),
    last: instant(activities.reduce((last, { lastMs }) => Math.max(last, lastMs), -Infinity)),
    example: things[0]!,
    userIds: members.map(({ address }) => plainName(address)),
    things,
    shareTimes: activities.map((each) => (drawn.has(each) ? each.firstTimesMs.map(instant).join(' ') : '')),
  };
}

const connected = components((members, like, out) => out.record(like, rowOf(members)));

const names = naming<Cargo>('accounts with cargo', ({ address, name, cargo }, out) => {
  for (const own of byGroup(cargo))
    connected.addMember({ address, name, known: JSON.stringify(activityOf(own)) }, own[0]!.message, out);
});

const firstMember = field('first member', TEXT, ({ members }: ClusterRow) => members[0]);
const posts = field('posts', NUMBER, ({ count }: ClusterRow) => count);
const whole = field('whole row', TEXT, (row: ClusterRow) => JSON.stringify(row));

function ask(options: JobOptions): JobQuestion {
  const { key, passes } = findingPairs(options, {
    job: 'clusters',
    showsShares: true,
    accounts: names.accounts,
    onPair(pair, out) {
      const { accounts, like } = pair;
      connected.link(pair, out);
      out.send(names.accounts, like, accounts[0], ['cargo', 'pair']);
      for (const { account, post } of pair.shares) out.send(names.accounts, like, account, ['cargo', 'post', ...post]);
    },
  });
  return {
    key,
    greatest: NEWEST_POST,
    hasOwnCount: true,
    step: {
      passes: [...passes, ...names.passes, [connected.station]],
      next: { key: { firstMember }, sum: posts, greatest: { whole }, more: (row) => JSON.parse(String(row.whole)) },
    },
  };
}

export const clusters: Job = {
  name: 'clusters',
  title: 'Accounts that act together',
  description: 'groups of accounts that share the same things at the same time',
  needs: ['time', 'author'],
  shown: {
    place: 41.1,
    unit: 'posts',
    label: ({ members }) => [members].flat().join(', '),
    chart: 'clusters',
    caveat: NO_PROOF,
  },
  columns: ['language', 'accounts', 'pairs', 'count', 'members', 'first', 'last', 'example'],
  types: { accounts: 'integer', pairs: 'integer', members: 'texts', first: 'instant', last: 'instant' },
  details: ['userIds', 'things', 'shareTimes'],
  reads: ['post'],
  readsByDefault: ONLY_WHEN_ASKED,
  ask,
  whyEmpty: (options, selection) => whyNoPairs('clusters', options, selection),
};
