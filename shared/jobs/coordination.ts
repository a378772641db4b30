import { field } from '../engine/field.ts';
import type { Station } from '../engine/stations.ts';
import { TEXT } from '../engine/value-types.ts';
import { byCodePoint } from '../text/order.ts';
import type { Job, JobQuestion } from './job.ts';
import { EDGES } from './linking/edges.ts';
import { NEWEST_POST, naming } from './linking/naming.ts';
import { type EdgeRow, NETWORK } from './networks.ts';
import type { JobOptions } from './options.ts';
import { byGroup, components } from './together/components.ts';
import { NO_PROOF, whyNoPairs } from './together/notes.ts';
import { findingPairs } from './together/partners.ts';

/** A cluster is named after its first member. */
export type CoordinationRow = EdgeRow & { cluster: string };

type ToEnd = readonly [kind: 'member', name: string, cluster: string] | readonly [kind: 'paired with', name: string];

/** A pair gets here with the name of one account, and meets the other. */
const ends: Station<ToEnd> = {
  code: 'e',
  receive(messages, out) {
    const [, name, cluster] = messages.find(({ parts }) => parts[0] === 'member')!.parts;
    for (const pair of messages) {
      if (pair.parts[0] === 'member') continue;
      const [source, target] = [name, pair.parts[1]].sort(byCodePoint);
      out.record(pair, { source, target, count: pair.count, cluster });
    }
  },
};

const connected = components((members, like, out) => {
  for (const { address, name } of members) out.send(ends, like, address, ['member', name, members[0]!.name]);
});

/** One account of a pair carries it. The other's cargo is empty, and only says that it is paired. */
const names = naming<[other: string]>('accounts with cargo', ({ address, name, cargo }, out) => {
  for (const [first] of byGroup(cargo)) connected.addMember({ address, name, known: '' }, first!.message, out);
  for (const { message, parts } of cargo)
    if (parts[0]) out.send(ends, message, parts[0], ['paired with', name], message.count);
});

const cluster = field('cluster', TEXT, (edge: CoordinationRow) => edge.cluster);

function ask(options: JobOptions): JobQuestion {
  const { key, passes } = findingPairs(options, {
    job: 'coordination',
    showsShares: false,
    accounts: names.accounts,
    onPair(pair, out) {
      const { accounts, like, count } = pair;
      connected.link(pair, out);
      out.send(names.accounts, like, accounts[0], ['cargo', accounts[1]], count);
      out.send(names.accounts, like, accounts[1], ['cargo', '']);
    },
  });
  return {
    key,
    greatest: NEWEST_POST,
    hasOwnCount: true,
    step: {
      passes: [...passes, ...names.passes, [connected.station], [ends]],
      next: { ...EDGES, greatest: { cluster } },
    },
  };
}

export const coordination: Job = {
  ...NETWORK,
  name: 'coordination',
  title: 'Pairs that act together',
  description: 'pairs of accounts that act together, also as files for Gephi',
  needs: ['time', 'author'],
  shown: {
    place: 41.2,
    unit: 'posts',
    label: ({ source, target }) => `${source} + ${target}`,
    about:
      'Each account of a pair has at least so many posts that share a thing with a post of the other, close in time.',
    caveat: NO_PROOF,
  },
  details: ['cluster'],
  network: 'undirected',
  ask,
  whyEmpty: (options, selection) => whyNoPairs('coordination', options, selection),
};
