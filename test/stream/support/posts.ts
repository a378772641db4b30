import { expect } from 'vitest';
import { DEFAULT_RULES, windowRules } from '../../../shared/stream/rules.ts';
import { seededRandom } from '../../support/random.ts';
import { tweet } from '../../support/tweets.ts';

export const T0 = Date.UTC(2019, 6, 3, 6, 30);

export function rulesOf(given = {}) {
  return windowRules({ ...DEFAULT_RULES, ...given });
}

/** Gives whole numbers below the one asked for. */
export function seeded(seed) {
  const random = seededRandom(seed);
  return (below) => Math.floor(random() * below);
}

export function post(id, timeMs, hashtags = [], rest = {}) {
  return { id: String(id), timeMs, language: 'en', userId: '7', handle: 'desk', hashtags, isLate: false, ...rest };
}

/** In order of time, over `seconds`. */
export function somePosts(count, { seed = 1, seconds = 60, users = 5, tags = 6 } = {}) {
  const random = seeded(seed);
  return Array.from({ length: count }, (_, index) => {
    const hashtags = Array.from({ length: random(3) }, () => `tág${random(random(tags) + 1)}`);
    const userId = String(8 + random(users));
    return post(95 + index, T0 + Math.floor((index * seconds * 1000) / count), hashtags, {
      language: ['en', 'es', 'ja'][random(random(3) + 1)],
      userId,
      handle: `desk${userId}_${random(3)}`,
    });
  });
}

export function asTweet({ id, timeMs, language, userId, handle, hashtags }) {
  return tweet({ id, user: userId, handle, lang: language, tags: hashtags, timestamp_ms: String(timeMs) });
}

export function toot(id, tags = [], createdAt = '2014-01-01T00:00:00.000Z') {
  return {
    id: String(id),
    created_at: createdAt,
    visibility: 'public',
    language: 'es',
    content: '<p>Mañana 🎺</p>',
    account: { id: '5', acct: 'harbour_news' },
    tags: tags.map((name) => ({ name })),
  };
}

export function skeet(rkey, timeMs, text = '#fiesta', operation = 'create') {
  const record = operation === 'delete' ? undefined : { text, langs: ['pt-BR'] };
  const commit = { operation, collection: 'app.bsky.feed.post', rkey: String(rkey), record };
  return { did: 'did:plc:madeup', time_us: timeMs * 1000, kind: 'commit', commit };
}

function counted(keys, order = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b))) {
  const counts = new Map();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return [...counts].sort(([a, x], [b, y]) => y - x || order(a, b));
}

/** The windows, by brute force and with none of the product's code. */
export function naiveWindows(posts, { windowMs, slideMs, alertThreshold } = rulesOf()) {
  const timely = posts.filter(({ isLate }) => !isLate);
  const starts = new Set();
  for (const { timeMs } of timely)
    for (let start = timeMs - (timeMs % slideMs); start + windowMs > timeMs; start -= slideMs) starts.add(start);
  return [...starts]
    .sort((a, b) => a - b)
    .map((start) => {
      const held = timely.filter(({ timeMs }) => start <= timeMs && timeMs < start + windowMs);
      const hashtags = counted(held.flatMap((each) => each.hashtags)).map(([hashtag, count]) => ({ hashtag, count }));
      const languagesOf = (some) =>
        counted(some.map(({ language }) => language)).map(([language, count]) => ({ language, count }));
      const inSlide = held.filter(({ timeMs }) => timeMs >= start + windowMs - slideMs);
      return {
        start: new Date(start).toISOString(),
        end: new Date(start + windowMs).toISOString(),
        posts: held.length,
        hashtags,
        languages: languagesOf(held),
        alerts: hashtags.filter(({ count }) => count >= alertThreshold),
        slide: { posts: inSlide.length, languages: languagesOf(inSlide) },
      };
    });
}

/** Likewise the totals of one language, or of `all`, for posts given in order of time and id. */
export function naiveTotals(posts, language = 'all') {
  const held = posts.filter((each) => language === 'all' || each.language === language);
  return {
    hashtags: counted(held.flatMap((each) => each.hashtags)).map(([hashtag, count]) => {
      const ids = held.filter((each) => each.hashtags.includes(hashtag)).map(({ id }) => id);
      return { language, hashtag, count, latestPostIds: ids.reverse().slice(0, 5) };
    }),
    users: counted(
      held.map(({ userId }) => userId),
      (a, b) => a - b,
    ).map(([userId, count]) => {
      const { handle } = held.findLast((each) => each.userId === userId);
      return { language, userId, handle, count };
    }),
  };
}

/** `totalsOf(kind, languages, top)` gives the totals by brute force, cut at each of these lengths. */
export async function expectTotals(totalsOf, posts, tops = ['all']) {
  for (const language of ['en', 'es', undefined]) {
    for (const [kind, rows] of Object.entries(naiveTotals(posts, language)))
      for (const top of tops)
        expect(await totalsOf(kind, language && [language], top)).toEqual(top === 'all' ? rows : rows.slice(0, top));
  }
}
