const FIRST_START_MS = Date.UTC(2024, 4, 11, 19);

const rows = (counts) => Object.entries(counts).map(([hashtag, count]) => ({ hashtag, count }));

/** What a window gains from the job `words`, grouped by these kinds. */
export function wordsBy(kinds, word = 'owls') {
  const words = kinds.map((group, index) => ({ language: 'all', group, word, count: index + 1 }));
  return { results: { words }, groupedBy: { words: ['language', 'group'] } };
}

/** The `index`th 30-second window of a stream that slides by 10 seconds. Counts are by hashtag. */
export function windowAt(index, hashtags = {}, { alerts = {}, ...rest } = {}) {
  const startMs = FIRST_START_MS + index * 10_000;
  return {
    start: new Date(startMs).toISOString(),
    end: new Date(startMs + 30_000).toISOString(),
    posts: 300,
    hashtags: rows(hashtags),
    languages: [{ language: 'en', name: 'English', count: 300 }],
    alerts: rows(alerts),
    slide: { start: new Date(startMs + 20_000).toISOString(), posts: 0, languages: [] },
    ...rest,
  };
}
