// The tweet jobs again, as plainly as they can be written and sharing no code with the product.

const byCodePoint = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));
const byId = (a, b) => a.length - b.length || byCodePoint(a, b);
const lower = (text) => text.normalize('NFC').toLowerCase();
const textOf = ({ text }) => text.replaceAll('&amp;', '&');

function grouped(items, keyOf) {
  const groups = new Map();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return [...groups.values()];
}

/** The retweet with the greatest id; handle and text settle a tie. */
function latest(posts, labelOf) {
  const order = (a, b) =>
    byId(a.id_str, b.id_str) ||
    labelOf(a)
      .map((part, index) => byCodePoint(part, labelOf(b)[index]))
      .find(Boolean) ||
    0;
  return labelOf(posts.toSorted(order).at(-1));
}

function retweetRow(posts) {
  const label = ({ retweeted_status: original }) => [original.user.screen_name, textOf(original)];
  const idOf = (post) => post.retweeted_status.id_str;
  const [best] = grouped(posts, idOf).sort((a, b) => b.length - a.length || byId(idOf(a[0]), idOf(b[0])));
  const userId = posts[0].retweeted_status.user.id_str;
  return {
    userId,
    handle: latest(posts, label)[0],
    count: posts.length,
    tweetId: idOf(best[0]),
    tweetCount: best.length,
    text: latest(best, label)[1],
  };
}

const RANKINGS = {
  bigrams(posts) {
    const words = posts
      .filter((post) => !post.retweeted_status)
      .map((post) =>
        lower(textOf(post))
          .split(/\p{White_Space}+/u)
          .filter(Boolean),
      );
    const pairs = words.flatMap((list) => list.slice(1).map((second, index) => ({ first: list[index], second })));
    return grouped(pairs, JSON.stringify)
      .map((same) => ({ ...same[0], count: same.length }))
      .sort((a, b) => b.count - a.count || byCodePoint(a.first, b.first) || byCodePoint(a.second, b.second));
  },
  retweets: (posts) =>
    grouped(
      posts.filter((post) => post.retweeted_status),
      (post) => post.retweeted_status.user.id_str,
    )
      .map(retweetRow)
      .sort((a, b) => b.count - a.count || byId(a.userId, b.userId)),
  hashtags: (posts) =>
    grouped(
      posts.flatMap((post) => (post.retweeted_status ?? post).entities.hashtags.map(({ text }) => lower(text))),
      String,
    )
      .map((same) => ({ hashtag: same[0], count: same.length }))
      .sort((a, b) => b.count - a.count || byCodePoint(a.hashtag, b.hashtag)),
  users: (posts) =>
    grouped(posts, (post) => post.user.id_str)
      .map((same) => ({
        userId: same[0].user.id_str,
        handle: latest(same, (post) => [post.user.screen_name])[0],
        count: same.length,
      }))
      .sort((a, b) => b.count - a.count || byId(a.userId, b.userId)),
};

export const NAIVE_JOBS = Object.keys(RANKINGS);

export function naiveResults(tweets, { languages, top = 10 } = {}) {
  const postsOf = (language) => tweets.filter(({ lang }) => language === 'all' || lang.slice(0, 2) === language);
  const rows = (job) =>
    (languages?.toSorted() ?? ['all']).flatMap((language) =>
      RANKINGS[job](postsOf(language))
        .slice(0, top === 'all' ? undefined : top)
        .map((row) => ({ language, ...row })),
    );
  return Object.fromEntries(NAIVE_JOBS.map((job) => [job, rows(job)]));
}
