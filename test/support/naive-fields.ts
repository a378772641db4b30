// Fields, groups, weights, comparisons, terms and samples, as plainly as they can be written. They share no code with
// the product, and know only the posts that `labelledPosts` makes.
import { createHash } from 'node:crypto';
import { post } from './conversation.ts';
import { seededRandom } from './random.ts';

const WORDS = ['delay', 'delayed', 'luggage', 'crew', 'snack', 'gate', 'búho', 'Gate'];
const TAGS = ['late', 'Late', 'lost', 'thanks', '\uffee', '𝐀'];
const LABELS = ['good', 'bad', 'a,b', '=1', 7, true, '', null];

/** Tweets with fields of their own. A label shifts the odds of words and hashtags, so that some are typical of it. */
export function labelledPosts(count, seed) {
  const random = seededRandom(seed);
  const below = (limit) => Math.floor(random() * limit);
  return Array.from({ length: count }, (_, index) => {
    const label = Math.floor(random() ** 2 * LABELS.length);
    const some = (pool, most) =>
      Array.from(
        { length: below(most + 1) },
        () => pool[(label + Math.floor(random() ** 3 * pool.length)) % pool.length],
      );
    return post({
      id: String(1000 + index),
      user: String(5 + below(6)),
      lang: below(3) ? 'en' : 'es',
      // The last word fills a tally, so that a small one spills.
      text: [...some(WORDS, 5), `rare${'bcdfg'[below(5)]}${'bcdfghjklm'[below(10)]}x`].join(' '),
      tags: some(TAGS, 3),
      mentions: some(['Wren', 'swift'], 2),
      links: some(['https://a.example/1', 'https://a.example/2,3', 'https://b.example/'], 2),
      timeMs: below(15)
        ? Date.parse('2021-11-06T00:00Z') + [0, 1, 3][below(3)] * 86_400_000 + below(3) * 3_600_000
        : undefined,
      favorite_count: below(6) ? below(9) : undefined,
      coded: { label: LABELS[label], themes: some(['price', 'staff', 'time'], 3).map((name) => ({ name })) },
    });
  });
}

const byCodePoint = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));
const texts = (...values) => values.filter((value) => value != null && value !== '').map(String);
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const instantOf = ({ timestamp_ms: time }) => (time ? new Date(Number(time)).toISOString() : '');

const FIELDS = {
  'coded.label': ({ coded }) => texts(coded.label),
  'coded.themes.name': ({ coded }) => coded.themes.map(({ name }) => name),
  hashtag: ({ entities }) => entities.hashtags.map(({ text }) => text.toLowerCase()),
  word: ({ text }) => text.toLowerCase().split(' '),
  user: ({ user }) => [user.screen_name],
  likes: ({ favorite_count: likes }) => texts(likes),
  hour: (each) => texts(instantOf(each).slice(11, 13)),
};

export const CONDITIONS = {
  'coded.label=GOOD,a\\,b,7.0': (each) =>
    FIELDS['coded.label'](each).some((label) => ['good', 'a,b', '7'].includes(label)),
  'coded.label!=': (each) => FIELDS['coded.label'](each).length > 0,
  'coded.themes.name!=staff': (each) => !FIELDS['coded.themes.name'](each).includes('staff'),
  'likes>=3': (each) => each.favorite_count >= 3,
  'likes<8': (each) => each.favorite_count < 8,
  'hour=0,2': (each) => ['00', '02'].includes(FIELDS.hour(each)[0]),
};

/** The posts of each ranking, in the order of the rankings. */
function rankings(posts, { where = [], languages, group, by }) {
  const found = new Map();
  for (const each of posts.filter((one) => where.every((condition) => CONDITIONS[condition](one)))) {
    const values = group ? FIELDS[group](each) : [undefined];
    for (const value of new Set(values.length > 0 ? values : [''])) {
      const period = by && (instantOf(each).slice(0, 10) || 'unknown');
      const place = { language: languages ? each.lang : 'all', group: value, period };
      const id = Object.values(place).join('\0');
      if (!found.has(id)) found.set(id, { id, place, posts: [] });
      found.get(id).posts.push(each);
    }
  }
  return [...found.values()].sort((a, b) => byCodePoint(a.id, b.id));
}

function countsOf(posts, field, count) {
  const counts = new Map();
  for (const each of posts) {
    const amount = count === 'likes' ? each.favorite_count : 1;
    const keys = amount === undefined ? [] : FIELDS[field](each);
    for (const key of count ? new Set(keys) : keys) counts.set(key, (counts.get(key) ?? 0) + amount);
  }
  return counts;
}

function gSquared(table) {
  const total = sum(table.flat());
  const cell = (seen, row, column) =>
    seen && seen * Math.log((seen * total) / (sum(row) * (table[0][column] + table[1][column])));
  return 2 * sum(table.flatMap((row) => row.map((seen, column) => cell(seen, row, column))));
}

/** The rows of a job that counts the values of `field`, under the name `column`. */
export function naiveRanking(posts, asked, field, column) {
  const all = rankings(posts, asked).map((ranking) => ({
    ...ranking,
    counts: countsOf(ranking.posts, field, asked.count),
  }));
  return all.flatMap(({ place, counts }) => {
    const rivals = all.filter(
      (other) =>
        other.place !== place &&
        other.place.language === place.language &&
        (!asked.group || other.place.period === place.period),
    );
    const [own, others] = [sum([...counts.values()]), sum(rivals.flatMap((rival) => [...rival.counts.values()]))];
    const rows = [...counts].flatMap(([key, count]) => {
      if (!asked.compare) return { key, order: count, figures: { count } };
      const rest = sum(rivals.map((rival) => rival.counts.get(key) ?? 0));
      if (count < 5 || !(count / own > rest / others)) return [];
      const order = gSquared([
        [count, own - count],
        [rest, others - rest],
      ]);
      const [score, logRatio] = [order, Math.log2(count / own / (Math.max(rest, 0.5) / others))].map((figure) =>
        Number(figure.toFixed(2)),
      );
      return { key, order, figures: { count, rest, score, logRatio } };
    });
    rows.sort((a, b) => b.order - a.order || byCodePoint(a.key, b.key));
    return rows
      .slice(0, asked.top === 'all' ? Infinity : asked.top)
      .map(({ key, figures }) => ({ ...place, [column]: key, ...figures }));
  });
}

export const TERMS = { 'delay*': /\bdelay/, gate: /\bgate\b/i, absent: /absent/ };

export function naiveTerms(posts, asked) {
  return rankings(posts, asked).flatMap(({ place, posts: all }) =>
    Object.entries(TERMS).map(([term, pattern]) => {
      const count = all.filter(({ text }) => pattern.test(text)).length;
      return { ...place, term, count, posts: all.length, share: Number((count / all.length).toFixed(4)) };
    }),
  );
}

export function naiveSample(posts, asked) {
  const hashOf = ({ id_str: id }) => createHash('sha256').update(`${asked.seed}:${id}`).digest('hex');
  return rankings(posts, asked).flatMap(({ place, posts: all }) =>
    all
      .toSorted((a, b) => byCodePoint(hashOf(a), hashOf(b)))
      .slice(0, asked.sample)
      .map((each) => ({
        ...place,
        ...{ tweetId: each.id_str, userId: each.user.id_str, handle: each.user.screen_name },
        ...{ time: instantOf(each), text: each.text },
        'coded.themes.name': FIELDS['coded.themes.name'](each).join(', '),
      })),
  );
}
