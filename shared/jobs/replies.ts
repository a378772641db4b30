import type { Station } from '../engine/stations.ts';
import type { Post } from '../records.ts';
import type { SelectionStats } from '../selection/stats.ts';
import type { Job } from './job.ts';
import { type Account, accountNamed } from './linking/accounts.ts';
import { accountEdges, type EdgeFinder, sources } from './linking/edges.ts';
import { NETWORK } from './networks.ts';
import { edgeLabel } from './shown.ts';

const SOURCE_NAMES = [':repliedUserId', ':repliedHandle', ':parentId', ':identity'] as const;

const NOT_SELECTED = 'replyNetwork leaves out replies to posts that are not among the selected, or have no author';
const AMBIGUOUS = 'replyNetwork leaves out replies to an id that posts of several accounts have';

function valueIn(post: Post, name: (typeof SOURCE_NAMES)[number]): string {
  return post.values?.(name)[0] ?? '';
}

/** None where the record names only the post that it replies to. */
function repliedAccounts(post: Post): Account[] {
  const [id, handle] = [valueIn(post, ':repliedUserId'), valueIn(post, ':repliedHandle')];
  return id || handle ? [accountNamed(id, handle)] : [];
}

type ToParent = readonly [kind: 'author', account: string] | readonly [kind: 'reply', account: string, id: string];

/** A post meets the replies to it, which may be of other periods and groups. */
const parents: Station<ToParent, SelectionStats> = {
  code: 'p',
  acrossGroups: true,
  receive(messages, out, { warnings }) {
    const replies = messages.filter(({ parts }) => parts[0] === 'reply');
    if (replies.length === 0) return;
    const [author, other] = new Set(messages.flatMap(({ parts }) => (parts[0] === 'author' ? parts[1] : [])));
    for (const reply of replies) {
      const problem = other ? AMBIGUOUS : !author && NOT_SELECTED;
      if (problem) warnings[problem] = (warnings[problem] ?? 0) + 1;
      else out.send(sources, reply, reply.parts[1], ['cargo', author!], reply.count);
    }
  },
};

const finder: EdgeFinder = {
  name: 'replies',
  targetsOf: repliedAccounts,
  sourceNames: SOURCE_NAMES,
  detour: {
    station: parents,
    sendFor(post, author, isSource, send) {
      if (!author) return;
      const [identity, parent] = [valueIn(post, ':identity') || post.id, valueIn(post, ':parentId')];
      if (identity) send(parents, identity, ['author', author]);
      // Its own id keeps a reply apart from its author's others, so that the warnings count posts.
      if (isSource && parent && repliedAccounts(post).length === 0) send(parents, parent, ['reply', author, post.id]);
    },
  },
};

export const replyNetwork: Job = {
  ...NETWORK,
  name: 'replyNetwork',
  title: 'Who replies to whom',
  description: 'who replies to whom, also as files for Gephi',
  needs: ['author'],
  shown: { place: 53, unit: 'replies', label: edgeLabel },
  network: 'directed',
  ask: (options) => accountEdges(finder, options),
  whyEmpty: () => 'no reply names its author, and either the account that it replies to or a selected post',
};
