import { tweet } from './tweets.ts';

const TAGS = ['owl', 'ferry', '祭', 'fest'];

/** Posts of one day. Their hashtags and counts differ from day to day. */
export function postsOn(day, count = 12) {
  const startMs = Date.parse(day);
  const shift = startMs / 86_400_000;
  return Array.from({ length: count }, (_, index) =>
    tweet({
      id: String(startMs + index),
      user: String(index % 7),
      lang: index % 4 ? 'en' : 'es',
      text: `=SUM(${index % 3}) late ferry`,
      tags: [TAGS[(index * index + shift) % TAGS.length]],
      timestamp_ms: String(startMs + Math.floor((index * 86_399_999) / Math.max(1, count - 1))),
    }),
  );
}
