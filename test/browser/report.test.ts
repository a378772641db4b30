import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { renderReport } from '../../shared/results/report/report.ts';
import { inputFile, MARKUP, summary, topicRows } from '../results/report/summaries.ts';
import { runCli } from '../support/cli.ts';
import { jsonLines, tempFolder } from '../support/files.ts';
import { retweet, tweet } from '../support/tweets.ts';
import {
  AWKWARD_WORDS,
  accessibilityFaults,
  barsIn,
  keepPicture,
  open,
  overflowPixels,
  rowsIn,
  SCREENS,
} from './pages.ts';

const openIn = (folder, options?) =>
  open(pathToFileURL(join(folder, 'report.html')).href, { offline: true, ...options });

const openSummary = (fields, options?) => openIn(tempFolder({ 'report.html': renderReport(summary(fields)) }), options);

async function openRun(files, options?) {
  const folder = tempFolder(files);
  const { status, stderr } = await runCli(['run', ...Object.keys(files), '--out', 'out'], { cwd: folder });
  expect(status, stderr).toBe(0);
  return openIn(join(folder, 'out'), options);
}

const tagged = (counts) =>
  jsonLines(Object.entries(counts).flatMap(([tag, count]) => Array(count).fill(tweet({ tags: [tag] }))));

const percents = async (page, selector) => (await barsIn(page, selector)).map(({ percent }) => percent);

test("a run's report draws each count to scale behind its own row, at any width", async () => {
  const page = await openRun({ 'posts.jsonl': tagged({ owls: 20, larks: 10, wrens: 5 }) });
  expect(await rowsIn(page, '#hashtags')).toEqual([
    ['#owls', '20'],
    ['#larks', '10'],
    ['#wrens', '5'],
  ]);
  await expect.poll(() => percents(page, '#hashtags')).toEqual([100, 50, 25]);
  await page.setViewportSize({ width: 400, height: 800 });
  await expect.poll(() => overflowPixels(page)).toBe(0);
  await expect.poll(() => percents(page, '#hashtags')).toEqual([100, 50, 25]);
});

test("the samples' report draws every row of the summary, news included", async () => {
  const out = tempFolder();
  const inputs = ['tweets.jsonl', 'news.gkg.csv', 'news.xml'].map((name) => `samples/${name}`);
  const { stdout } = await runCli(['run', ...inputs, '--lang', 'en,es', '--out', out, '--json']);
  const { results } = JSON.parse(stdout);
  expect(Object.keys(results)).toEqual(expect.arrayContaining(['bigrams', 'topics', 'entities', 'entitiesByTopic']));
  const page = await openIn(out);
  const { timeline, posts, ...charted } = results;
  for (const [job, rows] of Object.entries(charted)) {
    const drawn = await rowsIn(page, `#${job} .ranking`);
    expect(drawn.map(([, count]) => count).sort(), job).toEqual(rows.map(({ count }) => String(count)).sort());
  }
  expect(await page.locator('#posts blockquote').allTextContents()).toEqual(posts.map(({ text }) => text));
  expect(await page.locator('#timeline .legend li').allTextContents()).toEqual(['English', 'Spanish']);
});

test('the bars follow a change to dark colours', async () => {
  const page = await openSummary({ results: { topics: topicRows(1, 1) } });
  await expect.poll(() => barsIn(page, '#topics')).toEqual([{ percent: 100, colour: '195,232,226' }]);
  await page.emulateMedia({ colorScheme: 'dark' });
  await expect.poll(() => barsIn(page, '#topics')).toEqual([{ percent: 100, colour: '23,75,73' }]);
});

test('markup in a post, a handle, a hashtag or a file name stays text', async () => {
  const original = tweet({ text: MARKUP, handle: MARKUP, tags: [MARKUP] });
  const name = '<img src=x onerror=alert(1)>.jsonl';
  const page = await openRun({ [name]: jsonLines([original, retweet(original, { id: '2', user: '8' })]) });
  expect(await page.locator('#posts blockquote').textContent()).toBe(MARKUP);
  expect(await rowsIn(page, '#retweets')).toEqual([[`@${MARKUP}`, '1']]);
  expect(await rowsIn(page, '#hashtags')).toEqual([[`#${MARKUP}`, '2']]);
  expect(await page.locator('#quality tbody th bdi').textContent()).toBe(name);
  expect(await page.locator('main img, main script').count()).toBe(0);
  expect(await page.title()).toBe(`${name} · Tallybird report`);
});

test('a polluted file is the first row of the data-quality table', async () => {
  const clean = tagged({ owls: 9 });
  const page = await openRun({ 'a.jsonl': clean, 'b.jsonl': `${clean}{"cut\n`, 'c.jsonl': clean });
  const [first] = await rowsIn(page, '#quality');
  expect(first).toEqual([expect.stringMatching(/^b\.jsonl.* 10% bad lines$/), '9', '0', '0', '1', 'English 100%']);
  expect(await page.locator('#quality .flagged').count()).toBe(1);
});

test('hundreds of days and files come a page at a time, by keyboard too', async () => {
  const inputs = Array.from({ length: 200 }, (_, index) => inputFile(`/data/${index}.gkg.csv`, { languages: {} }));
  const page = await openSummary({ inputs, stats: { files: 9000 }, results: { topics: topicRows(500, 10) } });
  const days = () => page.locator('#topics .cards h3').allTextContents();
  await keepPicture(page, 'report-days');
  await page.getByLabel('Next page of Topics').press('Enter');
  expect(await days()).toEqual(['07', '08', '09', '10', '11', '12'].map((day) => `2020-01-${day}`));
  await page.getByLabel('Page of Topics', { exact: true }).selectOption('2021-05-13');
  expect(await days()).toEqual(['2021-05-13']);
  await expect.poll(() => percents(page, '#topics')).toEqual([100, 90, 80, 70, 60, 50, 40, 30, 20, 10]);
  expect(await page.locator('#topics').textContent()).toContain('from 2021-05-14 on are in topics.csv');
  expect(await rowsIn(page, '#quality')).toHaveLength(12);
  expect(await page.locator('#quality').textContent()).toContain('200 of 9,000 files');
});

test.each(SCREENS)('any script and any length is readable at %i pixels, in %s colours', async (width, colorScheme) => {
  const rows = (row) =>
    AWKWARD_WORDS.map((word, index) => ({ language: 'ar', count: 123_456_789 >> (index * 2), ...row(word) }));
  const long = AWKWARD_WORDS.at(-1);
  const page = await openSummary(
    {
      request: { input: [long], languages: ['ar', 'ja'] },
      complete: false,
      missingSources: AWKWARD_WORDS,
      inputs: AWKWARD_WORDS.map((word, index) =>
        inputFile(word, { records: 123_456_789, malformed: index ? 0 : 9e6, languages: { ar: 5, [word]: 3 } }),
      ),
      results: {
        hashtags: rows((hashtag) => ({ hashtag })),
        retweets: rows((word) => ({ handle: word, tweetId: '1', tweetCount: 5, text: `${word} 2024! ${word}` })),
        topics: topicRows(3, 4).map((row, index) => ({ ...row, topic: AWKWARD_WORDS[index % 4] })),
      },
    },
    { width, colorScheme },
  );
  await expect.poll(() => percents(page, '#hashtags .card:first-child')).toEqual([100, 25, 6, expect.any(Number)]);
  await keepPicture(page, `report-${width}-${colorScheme}`);
  expect(await overflowPixels(page)).toBe(0);
  expect(await accessibilityFaults(page)).toEqual([]);
  expect(await page.locator('.notice').textContent()).toContain('These results are incomplete');
  expect(await page.locator('blockquote:dir(rtl)').allTextContents()).toEqual(['بومة_الليل 2024! بومة_الليل']);
});

test('without JavaScript it says where the numbers are', async () => {
  const page = await openSummary({}, { javaScriptEnabled: false });
  expect(await page.locator('noscript p').textContent()).toContain('summary.json');
});
