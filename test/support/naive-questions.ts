// The selection, periods, accounts and the jobs that only count keys, as plainly as they can be written. They share
// no code with the product, and know only the posts of conversation.ts.

const byCodePoint = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));
const shown = (post) => post.retweeted_status ?? post;
const tagsOf = (post) => shown(post).entities.hashtags.map(({ text }) => text.toLowerCase());
const mentionsOf = (post) => shown(post).entities.user_mentions.map((user) => user.screen_name.toLowerCase());
const linksOf = (post) => shown(post).entities.urls.map((link) => link.expanded_url);

const KEYS = {
  hashtags: (post) => tagsOf(post).map((hashtag) => ({ hashtag })),
  mentions: (post) => mentionsOf(post).map((handle) => ({ handle })),
  links: (post) => linksOf(post).map((url) => ({ url })),
  domains: (post) => linksOf(post).map((url) => ({ domain: new URL(url).host.replace('www.', '') })),
  retweetNetwork: ({ user, retweeted_status: original }) =>
    original ? [{ source: user.screen_name, target: original.user.screen_name }] : [],
  mentionNetwork: (post) =>
    post.retweeted_status ? [] : mentionsOf(post).map((target) => ({ source: post.user.screen_name, target })),
  hashtagNetwork(post) {
    const tags = [...new Set(tagsOf(post))];
    return tags.flatMap((source) =>
      tags.filter((tag) => byCodePoint(source, tag) < 0).map((target) => ({ source, target })),
    );
  },
};

export const KEY_JOBS = Object.keys(KEYS);

const formats = {};

/** For `hour` and `day`. `order` sorts in time order. */
function periodOf({ timestamp_ms: time }, unit, timeZone = 'UTC') {
  if (!time) return { period: 'unknown', order: '~' };
  const style = { dateStyle: 'short', timeStyle: 'short', timeZone };
  formats[timeZone] ??= new Intl.DateTimeFormat('sv', style);
  const wall = formats[timeZone].format(Number(time)).replace(' ', 'T');
  if (unit === 'day') return { period: wall.slice(0, 10), order: wall.slice(0, 10) };
  const offsetMs = Date.parse(`${wall}Z`) - Number(time);
  const period = `${wall.slice(0, 13)}:00${offsetMs < 0 ? '-' : '+'}${new Date(Math.abs(offsetMs)).toISOString().slice(11, 16)}`;
  return { period, order: new Date(period).toISOString() };
}

export function naiveSelection(posts, { unique, languages, from, timezone, match, withoutUser, retweets = true }) {
  const isSame = (a, b) => a.id_str === b.id_str && a.user.id_str === b.user.id_str;
  return posts
    .filter((post, index) => !unique || posts.findIndex((other) => isSame(post, other)) === index)
    .filter((post) => !languages || languages.includes(post.lang))
    .filter((post) => !from || (post.timestamp_ms && periodOf(post, 'day', timezone).period >= from))
    .filter((post) => !match || post.text.toLowerCase().split(' ').includes(match[0]))
    .filter((post) => !withoutUser?.includes(post.user.id_str))
    .filter((post) => retweets || !post.retweeted_status);
}

export function naiveRows(job, selected, { languages, by, timezone, count, top }) {
  const rows = new Map();
  for (const post of selected) {
    const language = languages ? post.lang : 'all';
    const { period, order } = by ? periodOf(post, by, timezone) : {};
    for (const key of KEYS[job](post)) {
      const id = [language, order, ...Object.values(key)].join('\0');
      if (!rows.has(id))
        rows.set(id, { id, group: `${language} ${order}`, row: { language, period, ...key }, users: [] });
      rows.get(id).users.push(post.user.id_str);
    }
  }
  const countOf = ({ users }) =>
    count === 'accounts' && !job.endsWith('Network') ? new Set(users).size : users.length;
  const ranked = [...rows.values()].sort(
    (a, b) => byCodePoint(a.group, b.group) || countOf(b) - countOf(a) || byCodePoint(a.id, b.id),
  );
  return ranked
    .filter(({ group }, index) => top === 'all' || ranked[index - top]?.group !== group)
    .map((entry) => ({ ...entry.row, count: countOf(entry) }));
}
