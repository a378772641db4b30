import { field } from '../engine/field.ts';
import type { Station } from '../engine/stations.ts';
import { ID, NUMBER, TEXT } from '../engine/value-types.ts';
import { commonestFirst } from '../text/collections.ts';
import { byCodePoint } from '../text/order.ts';
import { instantText } from './fields/periods.ts';
import { type Job, type JobQuestion, ONLY_WHEN_ASKED } from './job.ts';
import type { JobOptions } from './options.ts';
import { NO_PROOF, whyNoPairs } from './together/notes.ts';
import { Paired } from './together/paired.ts';
import { findingPairs } from './together/partners.ts';
import { BY_IDENTITY, type WithPartners } from './together/shares.ts';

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
interface Member {
  name: string;
  id: string;
  partners: number;
  posts: number;
  lastMs: number;
  firstTimesMs: number[];
  things: [thing: string, posts: number][];
}

function rowOf(members: readonly Member[]): Omit<ClusterRow, 'language'> {
  const drawn = new Set(members.toSorted((a, b) => b.posts - a.posts).slice(0, MAX_DRAWN_MEMBERS));
  const things = commonestFirst(members.flatMap(({ things }) => things))
    .slice(0, MAX_THINGS)
    .map(([thing]) => thing);

  return {
    accounts: members.length,
    pairs: members.reduce((sum, { partners }) => sum + partners, 0) / 2,
    count: members.reduce((sum, { posts }) => sum + posts, 0),
    members: members.map(({ name }) => name),
    first: instantText(members.reduce((first, { firstTimesMs }) => Math.min(first, firstTimesMs[0]!), Infinity)),
    last: instantText(members.reduce((last, { lastMs }) => Math.max(last, lastMs), -Infinity)),
    example: things[0]!,
    userIds: members.map(({ id }) => id),
    things,
    shareTimes: members.map((each) => (drawn.has(each) ? each.firstTimesMs.map(instantText).join(' ') : '')),
  };
}

const clusterRows: Station<readonly [member: string]> = {
  code: 'c',
  receive(messages, out) {
    const members = messages.map(({ parts }): Member => JSON.parse(parts[0]));
    out.record(messages[0]!, rowOf(members.sort((a, b) => byCodePoint(a.name, b.name))));
  },
};

/** An account's shares meet the accounts that it turned out to be paired with. */
const members: Station<WithPartners | readonly [pairedWith: string]> = {
  code: 'm',
  receive(messages, out) {
    const partners = new Set(messages.flatMap(({ parts }) => (parts.length === 1 ? parts : [])));
    if (partners.size === 0) return;
    const timeOf = new Map<string, number>();
    const things: Member['things'] = [];
    for (const { parts } of messages) {
      if (parts.length === 1) continue;
      const [, time, post, shown, thing, ...others] = parts as WithPartners;
      if (!others.some((other) => partners.has(other))) continue;
      const key = post.startsWith(BY_IDENTITY) ? post : time + post;
      // The versions of an edited post have different times.
      timeOf.set(key, Math.min(NUMBER.decode(time), timeOf.get(key) ?? Infinity));
      things.push([shown || thing, 1]);
    }
    const timesMs = [...timeOf.values()].sort((a, b) => a - b);
    const [like, paired] = [messages[0]!, Paired.in(out)];
    const member: Member = {
      name: paired.nameOf(like.address),
      id: ID.decode(like.address),
      partners: partners.size,
      posts: timesMs.length,
      lastMs: timesMs.at(-1)!,
      firstTimesMs: timesMs.slice(0, MAX_DRAWN_SHARES),
      things: commonestFirst(things).slice(0, MAX_THINGS),
    };
    out.send(clusterRows, like, paired.clusterOf(like, like.address), [JSON.stringify(member)]);
  },
};

const firstMember = field('first member', TEXT, ({ members }: ClusterRow) => members[0]);
const posts = field('posts', NUMBER, ({ count }: ClusterRow) => count);
const whole = field('whole row', TEXT, (row: ClusterRow) => JSON.stringify(row));

function ask(options: JobOptions): JobQuestion {
  return findingPairs(options, {
    job: 'clusters',
    sharesTo: members,
    onPair([one, other], _count, like, out) {
      out.send(members, like, one, [other]);
      out.send(members, like, other, [one]);
    },
    passes: [[members], [clusterRows]],
    next: { key: { firstMember }, sum: posts, greatest: { whole }, more: (row) => JSON.parse(String(row.whole)) },
  });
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
