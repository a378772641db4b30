import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { MARKUP } from '../results/report/summaries.ts';
import { runEngine } from '../support/engine.ts';
import { tempFolder } from '../support/files.ts';
import { accessibilityFaults, keepPicture, open, overflowPixels, rowsIn, SCREENS } from './pages.ts';

async function openRun(request, options?) {
  const output = join(tempFolder(), 'out');
  await runEngine({ input: ['samples/week.jsonl'], output, ...request });
  return open(pathToFileURL(join(output, 'report.html')).href, { offline: true, ...options });
}

/** The height of each painted column of the timeline, in percent of the tallest, and whether it has the peak's colour. */
function columnsIn(page) {
  return page.locator('#timeline canvas').evaluate((canvas) => {
    const { data, width, height } = canvas.getContext('2d').getImageData(0, 0, canvas.width || 1, canvas.height || 1);
    const colourAt = (x, y) => data.slice(4 * (y * width + x), 4 * (y * width + x) + 4).join();
    const rowsWith = (x, colour) =>
      Array.from({ length: height }, (_, y) => colourAt(x, y)).filter((at) => at === colour);
    const columns = [];
    let wasPainted = false;
    for (let x = 0; x < width; x++) {
      const [plain, peak] = ['11,138,132,255', '217,102,11,255'].map((colour) => rowsWith(x, colour).length);
      if (plain + peak > 0 && !wasPainted) columns.push({ x, pixels: plain + peak, isPeak: peak > 0 });
      wasPainted = plain + peak > 0;
    }
    const tallest = Math.max(...columns.map(({ pixels }) => pixels));
    return columns.map(({ x, pixels, isPeak }) => ({
      place: Math.round((x - columns[0].x) / (columns[1].x - columns[0].x)),
      percent: 5 * Math.round((20 * pixels) / tallest),
      isPeak,
    }));
  });
}

test('the timeline is drawn to scale, with room for an empty day and the peak marked', async () => {
  const days = Object.entries({ '01': 2, '02': 4, '04': 1 }).flatMap(([day, posts]) => Array(posts).fill(day));
  const folder = tempFolder({
    'a.csv': `text,date\n${days.map((day) => `hello,2024-03-${day}T12:00:00Z\n`).join('')}`,
  });
  const page = await openRun({ input: [folder], by: 'day' });
  await expect
    .poll(() => columnsIn(page))
    .toEqual([
      { place: 0, percent: 50, isPeak: false },
      { place: 1, percent: 100, isPeak: true },
      { place: 3, percent: 25, isPeak: false },
    ]);
  expect(await page.locator('#timeline .peak').textContent()).toBe('Busiest day: Sat 2 Mar 2024, with 4 posts.');
  expect((await rowsIn(page, '#timeline'))[2]).toEqual(['Sun 3 Mar 2024', '0']);
});

test('the page is in the order of the story, and its links lead to its sections', async () => {
  const page = await openRun({ jobs: ['all'] });
  const ids = await page.locator('main section').evaluateAll((sections) => sections.map(({ id }) => id));
  expect(ids.join(' ')).toMatch(/^timeline clusters words hashtags rising mentions domains links posts .* bigrams/);
  const targets = await page.locator('nav a').evaluateAll((links) => links.map(({ hash }) => hash.slice(1)));
  expect(targets).toEqual(ids.slice(1));
  expect(await page.locator('#copies').textContent()).toMatch(/9 accounts.*win free festival tickets/);
});

test('under --by, the leaders are drawn over time beside the busiest period, and the others are a click away', async () => {
  const page = await openRun({ jobs: ['hashtags'], by: 'day' });
  expect(await page.locator('#hashtags .legend li').allTextContents()).toContain('#ferrystrike');
  expect(await page.locator('#hashtags .cards h3').textContent()).toBe('Sat 20 Jun 2026');
  await page.getByLabel('Page of Hashtags', { exact: true }).selectOption('Thu 18 Jun 2026');
  const [[leader, count]] = await rowsIn(page, '#hashtags .ranking');
  expect(leader).toBe('#ferrystrike');
  expect((await rowsIn(page, '#hashtags .trend'))[3]).toEqual(expect.arrayContaining(['Thu 18 Jun 2026', count]));
});

test('markup in a term or a copied text stays text', async () => {
  // In a table's text column it would be read as HTML.
  const copies = ['1', '2'].map((id) => JSON.stringify({ id_str: id, text: MARKUP, user: { id_str: id } }));
  const folder = tempFolder({ 'a.jsonl': copies.join('\n') });
  const page = await openRun({ input: [folder], jobs: ['copies'], without: [`${MARKUP} x`] });
  expect(await page.locator('.selection').textContent()).toContain(MARKUP);
  expect(await page.locator('#copies blockquote').textContent()).toBe(MARKUP);
  expect(await page.locator('main img, main script').count()).toBe(0);
});

test.each(SCREENS)('the story is readable at %i pixels, in %s colours', async (width, colorScheme) => {
  const periodic = { jobs: ['timeline', 'hashtags', 'rising', 'posts'], by: 'hour', languages: ['en', 'es'] };
  const page = await openRun(colorScheme === 'dark' ? periodic : { jobs: ['all'], top: 3 }, { width, colorScheme });
  await expect.poll(() => overflowPixels(page)).toBe(0);
  await keepPicture(page, `story-${width}-${colorScheme}`);
  expect(await accessibilityFaults(page)).toEqual([]);
});
