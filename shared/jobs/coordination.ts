import { field } from '../engine/field.ts';
import type { Station } from '../engine/stations.ts';
import { TEXT } from '../engine/value-types.ts';
import { byCodePoint } from '../text/order.ts';
import type { Job, JobQuestion } from './job.ts';
import { EDGES } from './linking/edges.ts';
import { type EdgeRow, NETWORK } from './networks.ts';
import type { JobOptions } from './options.ts';
import { NO_PROOF, whyNoPairs } from './together/notes.ts';
import { Paired } from './together/paired.ts';
import { findingPairs } from './together/partners.ts';

/** A cluster is named after its first member. */
export type CoordinationRow = EdgeRow & { cluster: string };

/** Each pair waits here for a pass, until all combiners know the names and the clusters. */
const edges: Station<readonly [one: string, other: string]> = {
  code: 'e',
  receive([pair], out) {
    const paired = Paired.in(out);
    const [source, target] = pair!.parts.map((account) => paired.nameOf(account)).sort(byCodePoint);
    out.record(pair!, { source, target, count: pair!.count, cluster: paired.clusterOf(pair!, pair!.parts[0]) });
  },
};

const cluster = field('cluster', TEXT, (edge: CoordinationRow) => edge.cluster);

function ask(options: JobOptions): JobQuestion {
  return findingPairs(options, {
    job: 'coordination',
    onPair: (accounts, count, like, out) => out.send(edges, like, like.storedAddress, accounts, count),
    passes: [[edges]],
    next: { ...EDGES, greatest: { cluster } },
  });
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
