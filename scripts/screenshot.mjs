// Remakes docs/report.png from the samples. It needs a build, and Chromium on PATH.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { launchChromium } from '../test/browser/chromium.mjs';

const WIDTH = 1200;
const MARGIN = 20;

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const browser = await launchChromium();
const folder = mkdtempSync(join(tmpdir(), 'tallybird-screenshot-'));
try {
  const request = ['samples/week.jsonl', '--unique', '--jobs', 'timeline,hashtags,rising,copies', '--top', '5'];
  execFileSync(process.execPath, ['dist/cli.cjs', 'run', ...request, '--out', folder]);
  const page = await browser.newPage({ viewport: { width: WIDTH, height: 1400 }, colorScheme: 'light' });
  await page.goto(pathToFileURL(join(folder, 'report.html')).href);
  // A chart is drawn once it has taken the size of its frame.
  await page.waitForFunction(() =>
    [...document.querySelectorAll('canvas')].every(
      (canvas) => Math.abs(canvas.width - canvas.parentElement.clientWidth) <= 1,
    ),
  );
  const { y, height } = await page.locator('#copies').boundingBox();
  await page.screenshot({ path: 'docs/report.png', clip: { x: 0, y: 0, width: WIDTH, height: y + height + MARGIN } });
} finally {
  await browser.close();
  rmSync(folder, { recursive: true, force: true });
}
