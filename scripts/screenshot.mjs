// Remakes docs/report.png and docs/explorer.png from the samples. It needs a build, and Chromium on PATH.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { launchChromium } from '../test/browser/chromium.mjs';

const WIDTH = 1200;
const MARGIN = 20;

/** A chart is drawn once it has taken the size of its frame. */
function chartsDrawn(page) {
  return page.waitForFunction(() =>
    [...document.querySelectorAll('canvas')].every(
      (canvas) => Math.abs(canvas.width - canvas.parentElement.clientWidth) <= 1,
    ),
  );
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const browser = await launchChromium();
const folder = mkdtempSync(join(tmpdir(), 'tallybird-screenshot-'));
const explorer = spawn(process.execPath, ['dist/cli.cjs', 'explore', 'samples/week.jsonl', '--unique', '--no-open']);
try {
  const address = String(await once(explorer.stdout, 'data')).trim();
  const request = ['samples/week.jsonl', '--unique', '--jobs', 'timeline,hashtags,rising,copies', '--top', '5'];
  execFileSync(process.execPath, ['dist/cli.cjs', 'run', ...request, '--out', folder]);
  const page = await browser.newPage({ viewport: { width: WIDTH, height: 1400 }, colorScheme: 'light' });
  await page.goto(pathToFileURL(join(folder, 'report.html')).href);
  await chartsDrawn(page);
  const { y, height } = await page.locator('#copies').boundingBox();
  await page.screenshot({ path: 'docs/report.png', clip: { x: 0, y: 0, width: WIDTH, height: y + height + MARGIN } });

  await page.setViewportSize({ width: 1400, height: 960 });
  await page.goto(`${address}&where=hashtag%3Dlanternfest`);
  await page.locator('#posts').waitFor();
  await chartsDrawn(page);
  await page.screenshot({ path: 'docs/explorer.png' });
} finally {
  explorer.kill('SIGINT');
  await browser.close();
  rmSync(folder, { recursive: true, force: true });
}
