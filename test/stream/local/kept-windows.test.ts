import { readdirSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { KeptWindows, listKeptWindows } from '../../../shared/stream/local/kept-windows.ts';
import * as windowFiles from '../../../shared/stream/window-files.ts';
import { GIB } from '../../../shared/text/quantities.ts';
import { tempFolder } from '../../support/files.ts';
import { T0 } from '../support/posts.ts';

const windowAt = (seconds) => ({ start: new Date(T0 + seconds * 1000).toISOString() });

test('old windows are removed, and other files in their folder stay', async () => {
  const folder = tempFolder({ '1-notes.txt': 'mine' });
  const kept = new KeptWindows(folder, 10_000, () => {});
  for (const seconds of [0, 10, 20]) await kept.add(windowAt(seconds));
  expect(readdirSync(folder)).toEqual([
    '1-notes.txt',
    '2019-07-03T06-30-10.000Z.json',
    '2019-07-03T06-30-20.000Z.json',
  ]);
});

test('a state in which no window has closed has none to list', async () => {
  expect(await listKeptWindows(`${tempFolder()}/windows`)).toEqual([]);
});

test('a stream that keeps all its windows is told once how to limit them', async () => {
  const write = vi.spyOn(windowFiles, 'writeWindow').mockResolvedValue(0.4 * GIB);
  const warn = vi.fn();
  const kept = new KeptWindows('/state/windows', undefined, warn);
  for (const seconds of [0, 10, 20, 30]) await kept.add(windowAt(seconds));
  write.mockRestore();
  expect(warn.mock.calls).toEqual([[expect.stringContaining('--keep-windows')]]);
});
