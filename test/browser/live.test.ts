import { expect, onTestFinished, test } from 'vitest';
import { serveLivePage } from '../../cli/live/server.ts';
import { windowAt, wordsBy } from '../cli/live/windows.ts';
import { MARKUP } from '../results/report/summaries.ts';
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

async function openLive(options?) {
  const live = await serveLivePage({ facts: { source: `wss://${AWKWARD_WORDS.at(-1)}`, selection: '--lang es' } });
  onTestFinished(() => live.close());
  const page = await open(live.url, options);
  await expect.poll(() => page.getByRole('status').textContent()).toBe('Connected');
  return { live, page };
}

test('follows the windows without a reload, and keeps the last one when the stream ends', async () => {
  const { live, page } = await openLive();
  expect(await page.locator('.lede').textContent()).toContain('Waiting');
  live.show(windowAt(0, { owls: 40, larks: 10 }));
  await expect
    .poll(() => rowsIn(page, '#hashtags'))
    .toEqual([
      ['#owls', '40'],
      ['#larks', '10'],
    ]);
  await expect.poll(() => barsIn(page, '#hashtags')).toMatchObject([{ percent: 100 }, { percent: 25 }]);

  live.show(windowAt(1, { larks: 120, owls: 60 }, { alerts: { larks: 120 } }));
  await live.close();
  await expect.poll(() => page.getByRole('status').textContent()).toBe('Stream ended');
  expect(await rowsIn(page, '#hashtags')).toEqual([
    ['#larks alert', '120'],
    ['#owls', '60'],
  ]);
  expect(await rowsIn(page, '#trend')).toEqual([
    ['19:00:30', '10', '40'],
    ['19:00:40', '120', '60'],
  ]);
  expect(await rowsIn(page, '#languages')).toEqual([['English 100%', '300']]);
  expect(await rowsIn(page, '#alerts')).toEqual([['#larks', '120', '19:00:40', 'latest']]);
  expect(await page.getByRole('alert').textContent()).toBe('Alert: #larks');
});

test('holds still while paused, and catches up on resuming', async () => {
  const { live, page } = await openLive();
  live.show(windowAt(0, { owls: 1 }));
  await expect.poll(() => rowsIn(page, '#hashtags')).toEqual([['#owls', '1']]);
  await page.getByRole('button', { name: 'Pause' }).click();
  live.show(windowAt(1, { owls: 2 }));
  await live.close();
  await expect.poll(() => page.getByRole('status').textContent()).toBe('Stream ended, paused');
  expect(await rowsIn(page, '#hashtags')).toEqual([['#owls', '1']]);
  await page.getByRole('button', { name: 'Resume' }).click();
  expect(await rowsIn(page, '#hashtags')).toEqual([['#owls', '2']]);
});

test('moving back through the windows pauses the page until it is resumed', async () => {
  const { live, page } = await openLive();
  for (const index of [0, 1, 2]) live.show(windowAt(index, { owls: index + 1 }));
  await expect.poll(() => page.locator('.stepper .note').textContent()).toBe('Window 3 of 3');
  await page.getByRole('slider').press('Home');
  await expect.poll(() => page.getByRole('status').textContent()).toBe('Connected, paused');
  live.show(windowAt(3, { owls: 4 }));
  await expect.poll(() => page.locator('.stepper .note').textContent()).toBe('Window 1 of 4');
  expect(await rowsIn(page, '#hashtags')).toEqual([['#owls', '1']]);
  await page.getByRole('button', { name: 'Resume' }).click();
  expect(await rowsIn(page, '#hashtags')).toEqual([['#owls', '4']]);
});

test('shows each group of a job, and a rising hashtag among the alerts', async () => {
  const { live, page } = await openLive();
  const risingAlerts = [{ language: 'all', hashtag: 'storm', accounts: 9, before: 1, score: 64 }];
  live.show(windowAt(0, {}, { ...wordsBy(['reply', MARKUP], MARKUP), risingAlerts }));
  await expect.poll(() => page.locator('#jobs h2').allTextContents()).toEqual(['Words: reply', `Words: ${MARKUP}`]);
  expect(await rowsIn(page, '#job-1')).toEqual([[MARKUP, '2']]);
  expect(await rowsIn(page, '#alerts')).toEqual([['#storm rising', '64', '19:00:30', 'latest']]);
  live.show(windowAt(1, {}, wordsBy(['quote'])));
  await expect.poll(() => page.locator('#jobs h2').allTextContents()).toEqual(['Words: quote']);
  await expect.poll(() => barsIn(page, '#job-0')).toMatchObject([{ percent: 100 }]);
});

test('a paused page notices that its stream was stopped and started again', async () => {
  const { live, page } = await openLive();
  for (const index of [0, 1, 2, 3]) live.show(windowAt(index, { owls: 1 }));
  await expect.poll(() => page.locator('.stepper .note').textContent()).toBe('Window 4 of 4');
  await page.getByRole('button', { name: 'Pause' }).click();
  await live.close();
  await expect.poll(() => page.getByRole('status').textContent()).toBe('Stream ended, paused');
  const again = await serveLivePage({
    port: Number(new URL(live.url).port),
    facts: { source: 'other', selection: '' },
  });
  onTestFinished(() => again.close());
  for (const index of [7, 8]) again.show(windowAt(index, { larks: 1 }));
  await expect.poll(() => page.locator('.stepper .note').textContent()).toBe('Window 2 of 2');
  expect(await page.getByRole('status').textContent()).toBe('Connected');
  expect(await page.locator('.facts dd').allTextContents()).toEqual(['other', 'every post']);
});

test('an old window stays out of the trend, and the rate keeps its unit', async () => {
  const { live, page } = await openLive();
  for (const index of [-59, -58, 0]) live.show(windowAt(index, { owls: 1 }));
  await expect.poll(() => page.locator('.tile').nth(1).textContent()).toContain('Posts a second10');
  live.show(windowAt(1, { owls: 1 }, { posts: 3 }));
  await expect.poll(() => page.locator('.tile').nth(1).textContent()).toContain('Posts a second0.1');
  expect((await rowsIn(page, '#trend')).map(([time]) => time)).toEqual(['18:50:50', '19:00:30', '19:00:40']);
});

test('markup in a hashtag stays text, as an update and in the page itself', async () => {
  const { live, page } = await openLive();
  live.show(windowAt(0, { [MARKUP]: 3 }, { alerts: { [MARKUP]: 3 } }));
  await expect.poll(() => rowsIn(page, '#hashtags')).toEqual([[`#${MARKUP} alert`, '3']]);
  await page.reload();
  expect(await page.locator('#trend .legend').textContent()).toBe(`#${MARKUP}`);
  expect(await page.locator('main img, main script').count()).toBe(0);
  expect(await page.title()).toBe('Tallybird live');
});

test.each(SCREENS)('any script and any length is readable at %i pixels, in %s colours', async (width, colorScheme) => {
  const { live, page } = await openLive({ width, colorScheme });
  const words = [...AWKWARD_WORDS, 'owls', 'larks', 'wrens'];
  for (let index = 0; index < 24; index++) {
    const counts = words.map((word, rank) => [word, Math.round(70 + 50 * Math.sin(index / 4 + rank))]);
    const ranked = counts.sort(([, a], [, b]) => b - a);
    const alerts = Object.fromEntries(ranked.filter(([, count]) => count >= 100));
    live.show(windowAt(index, Object.fromEntries(ranked.slice(0, 6)), { alerts, ...wordsBy(AWKWARD_WORDS) }));
  }
  await expect.poll(() => rowsIn(page, '#trend')).toHaveLength(24);
  await expect.poll(async () => (await barsIn(page, '#hashtags'))[0].percent).toBe(100);
  await keepPicture(page, `live-${width}-${colorScheme}`);
  expect(await overflowPixels(page)).toBe(0);
  expect(await accessibilityFaults(page)).toEqual([]);
});
