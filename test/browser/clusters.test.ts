import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { runCli } from '../support/cli.ts';
import { tempFolder } from '../support/files.ts';
import { accessibilityFaults, keepPicture, open, overflowPixels } from './pages.ts';

test('shares in lockstep form columns, and names stay text', async () => {
  const names = ['<b>owl</b>', 'rook', 'wren'];
  const rows = names.flatMap((name) =>
    [10, 11, 14].map((hour) => `${name},2024-05-01T${hour}:00:07Z,the slogan of the hour is ${hour}`),
  );
  const cwd = tempFolder({ 'a.csv': ['username,created_at,text', ...rows].join('\n') });
  await runCli(['run', 'a.csv', '--jobs', 'clusters', '--out', 'out'], { cwd });
  const page = await open(pathToFileURL(join(cwd, 'out/report.html')).href, { offline: true, width: 500 });
  await keepPicture(page, 'clusters');
  expect(await page.locator('.lockstep .name').allTextContents()).toEqual(names);
  const percents = await page.$$eval('.lane', (lanes) =>
    lanes.map((lane) =>
      [...lane.children].map((mark) => Math.round((100 * (mark.offsetLeft + 1.5)) / lane.offsetWidth)),
    ),
  );
  expect(percents).toEqual(names.map(() => [0, 25, 100]));
  expect(await overflowPixels(page)).toBe(0);
  expect(await accessibilityFaults(page)).toEqual([]);
});
