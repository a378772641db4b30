import fs, { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { deliver } from '../../cli/local/deliver.ts';
import { folderStorage } from '../../shared/storage/folder.ts';
import { writeBytes } from '../../shared/storage/objects.ts';
import { runEngine } from '../support/engine.ts';
import { tempFolder } from '../support/files.ts';

function results(mark: string): string {
  const summary = JSON.stringify({ version: 1, results: {}, request: { input: [mark] }, outputs: ['users.csv'] });
  return tempFolder({ 'summary.json': summary, 'users.csv': mark });
}

test.each(['new', 'empty'])('of two runs into one %s folder, the second is refused', async (state) => {
  const output = join(tempFolder(), 'out');
  if (state === 'empty') mkdirSync(output);
  const run = (mark: string) => deliver(results(mark), ['users.csv'], { output });
  const refused = { status: 'rejected', reason: { message: expect.stringContaining('another run has written') } };
  expect(await Promise.allSettled([run('first'), run('second')])).toMatchObject([{ status: 'fulfilled' }, refused]);
  expect(await Promise.allSettled([run('third')])).toMatchObject([refused]);
  expect(readdirSync(output).sort()).toEqual(['summary.json', 'users.csv']);
  expect(readFileSync(join(output, 'users.csv'), 'utf8')).toBe('first');
});

test('a publisher that writes straight into the output refuses too', async () => {
  const folder = tempFolder({ 'a.csv': 'text\ntide\n' });
  const request = { input: [join(folder, 'a.csv')], output: join(folder, 'out') };
  let other: Promise<unknown> | undefined;
  const storage = {
    ...folderStorage,
    async create(location: string) {
      other ??= runEngine(request);
      await other;
      return folderStorage.create(location);
    },
  };
  await expect(runEngine(request, { storage })).rejects.toThrow('another run has written');
});

test("--force clears away a killed run's drafts, and no file of the user's", async () => {
  const output = tempFolder({ '.notes.tmp': 'mine', '.tallybird-writing': '', '.users.csv.k3j4h5g6f7d.tmp': 'wren' });
  const draft = await folderStorage.create(join(output, '.tallybird-earlier', 'users.csv'));
  onTestFinished(() => draft.abort());
  await deliver(results('new'), ['users.csv'], { output, force: true });
  const left = readdirSync(output, { recursive: true }).sort();
  expect(left).toEqual(['.notes.tmp', '.tallybird-earlier', 'summary.json', 'users.csv']);
});

test('a full disk is reported with the name of the file', async () => {
  const file = join(tempFolder(), 'users.csv');
  vi.spyOn(fs, 'writeFileSync').mockImplementationOnce(() => {
    throw Object.assign(new Error('no space left on device'), { code: 'ENOSPC' });
  });
  await expect(writeBytes(folderStorage, file, 'a')).rejects.toThrow(`${file}: cannot be written: no space left`);
});
