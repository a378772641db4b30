import type { Post } from '../records.ts';
import { ONLY_WHEN_ASKED } from './job.ts';
import { keysJob } from './keys-job.ts';
import { edgeLabel } from './shown.ts';

export type EdgeRow = { language: string; source: string; target: string; count: number };

/** A post's pairs grow with the square of its hashtags. This many make 4,950, and more than a tweet has room for. */
const MAX_PAIRED_HASHTAGS = 100;

const edges = { columns: ['source', 'target'], readsByDefault: ONLY_WHEN_ASKED, canCountAccounts: false };

function nodeOf({ handle, userId }: Pick<Post, 'handle' | 'userId'>): string {
  return handle.toLowerCase() || userId;
}

function edgesFrom(post: Post, targets: readonly string[]): string[][] {
  const source = nodeOf(post);
  return source ? targets.filter(Boolean).map((target) => [source, target]) : [];
}

export const retweetNetwork = keysJob<EdgeRow>({
  ...edges,
  name: 'retweetNetwork',
  title: 'Who retweets whom',
  description: 'who retweets whom, also as files for Gephi',
  shown: { place: 52, unit: 'retweets', label: edgeLabel },
  network: 'directed',
  keys(post) {
    const { retweeted } = post;
    if (!retweeted) return [];
    // An account must have the same name at both ends of its edges.
    return edgesFrom(post, [post.handle ? nodeOf(retweeted) : retweeted.userId]);
  },
  whyEmpty: () => 'no retweet names both its own author and that of the original',
});

export const mentionNetwork = keysJob<EdgeRow>({
  ...edges,
  name: 'mentionNetwork',
  title: 'Who mentions whom',
  description: 'who mentions whom in original posts, also as files for Gephi',
  shown: { place: 53, unit: 'mentions', label: edgeLabel },
  network: 'directed',
  keys: (post) => (post.isRetweet ? [] : edgesFrom(post, (!post.handle && post.mentionedIds) || post.mentions)),
  whyEmpty: () => 'no original post names its author and mentions an account',
});

export const hashtagNetwork = keysJob<EdgeRow>({
  ...edges,
  name: 'hashtagNetwork',
  title: 'Hashtags used together',
  description: 'which hashtags are used together, also as files for Gephi',
  shown: { place: 54, unit: 'posts', label: ({ source, target }) => `#${source} + #${target}` },
  network: 'undirected',
  keys({ hashtags }, _options, warn) {
    if (hashtags.length < 2) return [];
    const tags = [...new Set(hashtags)];
    if (tags.length > MAX_PAIRED_HASHTAGS) {
      warn(`hashtagNetwork leaves out posts with more than ${MAX_PAIRED_HASHTAGS} different hashtags`);
      return [];
    }
    // UTF-8 sorts by code point, which JavaScript's strings do not.
    tags.sort((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b)));
    return tags.flatMap((source, index) => tags.slice(index + 1).map((target) => [source, target]));
  },
  whyEmpty: () => 'no post has two different hashtags',
});
