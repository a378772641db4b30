export const MARKUP = '</script><img src=x onerror="document.title=1"><!--';

export function inputFile(file, { records = 1000, languages = { en: records }, ...skipped } = {}) {
  return { file, bytes: 5000, records, skipped: { notice: 0, incomplete: 0, malformed: 0, ...skipped }, languages };
}

/** A summary as the publisher hands it to the report. */
export function summary({ request = {}, stats = {}, inputs = [inputFile('/data/posts.jsonl')], ...rest } = {}) {
  const total = (count) => inputs.reduce((sum, file) => sum + count(file), 0);
  const kinds = ['notice', 'incomplete', 'malformed'];
  return {
    version: 1,
    request: { input: ['/data'], top: 10, ...request },
    complete: true,
    missingSources: [],
    stats: {
      files: inputs.length,
      bytes: total(({ bytes }) => bytes),
      records: total(({ records }) => records),
      skipped: Object.fromEntries(kinds.map((kind) => [kind, total(({ skipped }) => skipped[kind])])),
      unusedFiles: 0,
      reusedBytes: 0,
      splits: 1,
      partitions: 1,
      seconds: 0.5,
      ...stats,
    },
    warnings: [],
    skipExamples: [],
    inputs,
    outputs: ['report.html'],
    results: {},
    ...rest,
  };
}

/** `rowsPerDay` topics on each of `days` days from 2020-01-01. */
export function topicRows(days, rowsPerDay) {
  return Array.from({ length: days * rowsPerDay }, (_, index) => {
    const [day, rank] = [Math.floor(index / rowsPerDay), index % rowsPerDay];
    const date = new Date(Date.UTC(2020, 0, 1 + day)).toISOString().slice(0, 10);
    return { day: date, topic: `Topic ${rank}`, count: (rowsPerDay - rank) * (100 + day) };
  });
}
