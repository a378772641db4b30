import axe from 'axe-core';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launchChromium } from './chromium.mjs';

export const AWKWARD_WORDS = ['🦉🎉👩‍👩‍👧', 'بومة_الليل', 'フクロウの夜', 'long'.repeat(60)];

export const SCREENS = [
  [1280, 'light'],
  [1280, 'dark'],
  [320, 'light'],
  [320, 'dark'],
];

let browser: Browser;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());

const partsOf = (url) => (asked) => asked.startsWith(url) && /^(?:|events|windows\/\d+)$/.test(asked.slice(url.length));

/** Opens a page. Its test fails if it throws, breaks its own policy, or asks for anything but itself. */
export async function open(url, { width = 1280, isOwn = partsOf(url), ...options } = {}) {
  const page = await browser.newPage({ viewport: { width, height: 900 }, ...options });
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.text().includes('Content Security Policy') && faults.push(message.text()));
  page.on('request', (request) => isOwn(request.url()) || faults.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  return page;
}

/** The cells of each row in the tables within `selector`. */
export function rowsIn(page, selector) {
  return page
    .locator(`${selector} tbody tr`)
    .evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
}

/** What is painted behind each row of a ranking: the bar's length in percent, and its colour. */
export function barsIn(page, selector) {
  return page.locator(`${selector} .ranking tbody th`).evaluateAll((cells) =>
    cells.map((cell) => {
      const { width, backgroundColor } = getComputedStyle(cell, '::before');
      const percent = Math.round((100 * Number.parseFloat(width)) / cell.clientWidth);
      return { percent, colour: backgroundColor.match(/\d+/g).join() };
    }),
  );
}

/** How far the page reaches past the side of the screen, or anything past the side of its card. */
export function overflowPixels(page) {
  return page
    .locator('html, .card')
    .evaluateAll((boxes) => Math.max(...boxes.map((box) => box.scrollWidth - box.clientWidth)));
}

/** The accessibility rules that the page breaks, contrast included, and where. */
export async function accessibilityFaults(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate('axe.run()');
  return violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ target }) => target).join('; ')}`);
}

/** Keeps a picture to look at, when SCREENSHOTS names a folder. */
export async function keepPicture(page, name) {
  if (process.env.SCREENSHOTS)
    await page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png`, fullPage: true });
}
