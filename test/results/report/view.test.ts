import { expect, test } from 'vitest';
import { formatShare } from '../../../shared/results/report/figures.ts';
import { renderReport } from '../../../shared/results/report/report.ts';
import { reportView } from '../../../shared/results/report/view.ts';
import { inputFile, MARKUP, summary, topicRows } from './summaries.ts';

const sections = (fields) => reportView(summary(fields)).sections;

test('gives each language asked for a card, also one without rows', () => {
  const hashtags = [{ language: 'es', hashtag: 'búho', count: 3 }];
  expect(sections({ request: { languages: ['cy', 'es'] }, results: { hashtags } })).toMatchObject([
    {
      title: 'Hashtags',
      notes: [],
      panels: [
        { title: 'Welsh', bars: [] },
        { title: 'Spanish', bars: [{ label: '#búho', count: 3 }] },
      ],
    },
  ]);
});

test('ranks tweets by their own retweets, and users by all of theirs', () => {
  const row = (userId, handle, count, tweetCount) => ({
    language: 'all',
    userId,
    handle,
    count,
    tweetId: '1',
    tweetCount,
    text: `by ${userId}`,
  });
  const [users, tweets] = sections({ results: { retweets: [row('7', 'steady', 9, 2), row('8', '', 5, 5)] } });
  expect(users.panels).toEqual([
    {
      bars: [
        { label: '@steady', count: 9 },
        { label: '8', count: 5 },
      ],
    },
  ]);
  expect(tweets.panels[0].quotes).toMatchObject([
    { text: 'by 8', count: 5 },
    { text: 'by 7', count: 2 },
  ]);
});

test('follows the leading topics through the days, without inventing a zero', () => {
  const topics = topicRows(3, 2);
  topics[3].topic = 'Newcomer';
  const [{ trend, unit }] = sections({ request: { mentions: true }, results: { topics } });
  expect(unit).toBe('mentions');
  expect(trend.series).toEqual([
    { label: 'Topic 0', counts: [200, 202, 204] },
    { label: 'Topic 1', counts: [100, null, 102] },
    { label: 'Newcomer', counts: [null, 101, null] },
  ]);
});

test.each([
  [25, 25, false],
  ['all', 24, false],
  ['all', 25, true],
  [26, 25, true],
])('with top %s and %i rows, whether it points to the CSV is %s', (top, rows, isCut) => {
  const [{ notes }] = sections({ request: { top }, results: { topics: topicRows(1, rows) } });
  expect(notes).toEqual(isCut ? ['Only the first 25 rows of a ranking are drawn. Any others are in topics.csv.'] : []);
});

test('leaves out a day that the publisher may have cut, and says where the page stops', () => {
  const [{ panels, notes }] = sections({
    request: { top: 15 },
    results: { topics: topicRows(400, 15).slice(0, 5000) },
  });
  expect(panels.map(({ bars }) => bars.length)).toEqual(Array(333).fill(15));
  expect(notes).toEqual(['This page holds only the first 333 rankings. Those from 2020-11-29 on are in topics.csv.']);
});

test('keeps what is missing apart from the warnings', () => {
  const fields = {
    complete: false,
    missingSources: ['owl-news: timed out'],
    warnings: ['odd'],
    stats: { unusedFiles: 2 },
  };
  expect(reportView(summary(fields))).toMatchObject({
    missing: ['owl-news: timed out'],
    warnings: ['2 files could not be used.', 'odd'],
  });
});

test('has no more tags for markup in its data, and gives the text back whole', () => {
  const page = (text) => renderReport(summary({ inputs: [inputFile(text)], warnings: [text] }));
  expect(page(MARKUP).split('<')).toHaveLength(page('plain').split('<').length);
  const [, json] = /id="view">(.*)<\/script>/.exec(page(MARKUP));
  expect(JSON.parse(json).warnings).toEqual([MARKUP]);
});

test.each([
  [0, '0%'],
  [0.00001, '<0.1%'],
  [0.0123, '1.2%'],
  [0.456, '46%'],
  [0.9999, '>99%'],
  [1, '100%'],
])('writes a share of %f as %s', (share, text) => {
  expect(formatShare(share)).toBe(text);
});

test('the filtered posts of all languages are one list', () => {
  const filter = ['en', 'es'].map((language) => ({ language, count: 2 }));
  expect(sections({ request: { languages: ['en', 'es'] }, results: { filter } })).toMatchObject([
    { panels: [{ bars: [{ label: 'English' }, { label: 'Spanish' }] }] },
  ]);
});
