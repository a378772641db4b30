import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { renderReport } from '../../shared/results/report/report.ts';
import { MARKUP, summary } from '../results/report/summaries.ts';
import { runEngine } from '../support/engine.ts';
import { tempFolder } from '../support/files.ts';
import { accessibilityFaults, keepPicture, open, overflowPixels, rowsIn } from './pages.ts';

const openIn = (folder, options?) => open(pathToFileURL(join(folder, 'report.html')).href, options);
const openRows = (results, options?) =>
  openIn(tempFolder({ 'report.html': renderReport(summary({ results })) }), options);

async function openRun(request, options?) {
  const output = tempFolder();
  await runEngine({ input: ['samples/week.jsonl'], output, ...request });
  return openIn(output, options);
}

test.each([
  ['דוד', 'bob'],
  ['דוד', 'שרה'],
])('the edge from %s to %s is drawn from left to right', async (source, target) => {
  const page = await openRows({ mentionNetwork: [{ language: 'all', source, target, count: 1 }] });
  const lefts = await page.locator('#mentionNetwork tbody bdi').evaluate(
    ({ firstChild: text }, parts) =>
      parts.map((part) => {
        const range = new Range();
        range.setStart(text, text.data.indexOf(part));
        range.setEnd(text, text.data.indexOf(part) + part.length);
        return range.getBoundingClientRect().left;
      }),
    [source, '→', target],
  );
  expect(lefts).toEqual(lefts.toSorted((a, b) => a - b));
});

test('on a phone, a long name and its date are shown whole, and a long quotation opens', async () => {
  const post = (text) => ({ language: 'all', handle: 'owl', count: 1, text });
  const rise = { language: 'all', period: '2024-01-02', hashtag: 'long'.repeat(30), accounts: 6, before: 1, score: 25 };
  const page = await openRows({ rising: [rise], posts: [post('word '.repeat(300)), post('short')] }, { width: 320 });
  const hiddenPixels = (selector) =>
    page
      .locator(selector)
      .evaluateAll((all) =>
        Math.max(...all.map((box) => box.scrollHeight - box.clientHeight + box.scrollWidth - box.clientWidth)),
      );
  expect(await rowsIn(page, '#rising')).toEqual([[`#${rise.hashtag} 1 to 6 accounts, Tue 2 Jan 2024`, '25.0']]);
  expect(await hiddenPixels('#rising .label, #rising .label > *')).toBe(0);
  expect(await hiddenPixels('blockquote')).toBeGreaterThan(100);
  await page.getByRole('button', { name: 'Whole text' }).press('Enter');
  expect(await hiddenPixels('blockquote')).toBe(0);
});

test('paper gets every period and the whole of an opened table', async () => {
  const page = await openRun({ jobs: ['timeline', 'hashtags'], by: 'hour' });
  const cards = page.locator('#hashtags .cards .card');
  await page.locator('#timeline summary').click();
  await page.evaluate(() =>
    addEventListener(
      'beforeprint',
      () => (document.title = String(document.querySelectorAll('#hashtags .cards .card').length)),
    ),
  );
  await page.pdf();
  expect([Number(await page.title()), await cards.count()]).toEqual([
    await page.locator('#hashtags option').count(),
    1,
  ]);
  await page.emulateMedia({ media: 'print' });
  expect(await page.locator('#timeline .scroller').evaluate((box) => box.scrollHeight - box.clientHeight)).toBe(0);
});

test('paper gets every warning', async () => {
  const page = await openRun({
    input: ['samples/news.xml'],
    jobs: ['entities', 'hashtags', 'users', 'links', 'mentions'],
  });
  const last = page.locator('.notice li').last();
  expect(await last.isVisible()).toBe(false);
  await page.emulateMedia({ media: 'print' });
  expect(await last.evaluate((item) => item.checkVisibility())).toBe(true);
});

test('the further lists of news are closed until they are opened', async () => {
  const page = await openRun({ input: ['samples/news.xml'] });
  const list = page.locator('#entities .ranking').first();
  expect(await list.isVisible()).toBe(false);
  await page.locator('#entities summary').press('Enter');
  expect(await list.isVisible()).toBe(true);
});

test.each([
  [1280, 'light'],
  [320, 'dark'],
])('groups, fields and terms stay text and readable at %i pixels, in %s colours', async (width, colorScheme) => {
  const name = `${MARKUP.replaceAll('"', '')}${'n'.repeat(40)}`;
  const rows = [1, 1, 2, 4].map((day, index) => `owl ${index},2024-03-0${day}T12:00:00Z,${index ? name : 'b'},5\n`);
  const input = [tempFolder({ 'a.csv': `text,date,team,${name}\n${rows.join('')}` })];
  const request = { jobs: ['timeline', 'words'], group: 'team', count: name, rank: [name], track: ['owl'], sample: 1 };
  const page = await openRun({ input, ...request }, { width, colorScheme });
  await keepPicture(page, `groups-${width}-${colorScheme}`);
  expect(await page.locator('#words h3').allTextContents()).toEqual([name, 'b']);
  expect(await rowsIn(page, '#terms .card:first-child')).toContainEqual([expect.any(String), 'no posts']);
  expect(await page.locator('main img, main script').count()).toBe(0);
  await expect.poll(() => overflowPixels(page)).toBe(0);
  expect(await accessibilityFaults(page)).toEqual([]);
});
