import { NEXT_PART, writtenField } from '../engine/field.ts';
import { TEXT } from '../engine/value-types.ts';
import { byCodePoint } from '../text/order.ts';
import { hasOriginal } from './fields/posts.ts';
import { type Job, ONLY_WHEN_ASKED } from './job.ts';
import { authorOfOriginal, mentionedIn } from './linking/accounts.ts';
import { accountEdges } from './linking/edges.ts';
import { edgeLabel } from './shown.ts';

export type EdgeRow = { language: string; source: string; target: string; count: number };

/** A post's pairs grow with the square of its hashtags. This many make 4,950, and more than a tweet has room for. */
const MAX_PAIRED_HASHTAGS = 100;

export const NETWORK = {
  reads: ['post'],
  readsByDefault: ONLY_WHEN_ASKED,
  columns: ['language', 'source', 'target', 'count'],
} as const;

const hashtagPair = writtenField('hashtag pair', TEXT, ({ hashtags }, out, { warn }) => {
  if (hashtags.length < 2) return;
  const tags = [...new Set(hashtags)];
  if (tags.length > MAX_PAIRED_HASHTAGS)
    return warn(`hashtagNetwork leaves out posts with more than ${MAX_PAIRED_HASHTAGS} different hashtags`);
  tags.sort(byCodePoint);
  for (const [index, source] of tags.entries()) for (const target of tags.slice(index + 1)) out.parts([source, target]);
});

export const retweetNetwork: Job = {
  ...NETWORK,
  name: 'retweetNetwork',
  title: 'Who retweets whom',
  description: 'who retweets whom, also as files for Gephi',
  needs: ['author', 'retweets'],
  shown: { place: 52, unit: 'retweets', label: edgeLabel },
  network: 'directed',
  ask: (options) =>
    accountEdges(
      { name: 'retweets', targetsOf: (post) => (hasOriginal(post) ? [authorOfOriginal(post)] : []) },
      options,
    ),
  whyEmpty: () => 'no retweet names both its own author and that of the original',
};

export const mentionNetwork: Job = {
  ...NETWORK,
  name: 'mentionNetwork',
  title: 'Who mentions whom',
  description: 'who mentions whom in original posts, also as files for Gephi',
  needs: ['author'],
  shown: { place: 53, unit: 'mentions', label: edgeLabel },
  network: 'directed',
  ask: (options) =>
    accountEdges({ name: 'mentions', targetsOf: (post) => (post.isRetweet ? [] : mentionedIn(post)) }, options),
  whyEmpty: () => 'no original post names its author and mentions an account',
};

export const hashtagNetwork: Job = {
  ...NETWORK,
  name: 'hashtagNetwork',
  title: 'Hashtags used together',
  description: 'which hashtags are used together, also as files for Gephi',
  shown: { place: 54, unit: 'posts', label: ({ source, target }) => `#${source} + #${target}` },
  network: 'undirected',
  ask: () => ({ key: { source: hashtagPair, target: NEXT_PART } }),
  whyEmpty: () => 'no post has two different hashtags',
};
