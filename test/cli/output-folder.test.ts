import fs, { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { deliver } from '../../cli/local/deliver.ts';
import { ResultFolder } from '../../shared/results/folder.ts';
import { claimFolder } from '../../shared/results/replace.ts';
import { folderStorage } from '../../shared/storage/folder.ts';
import { writeBytes } from '../../shared/storage/objects.ts';
import { S3Storage } from '../../shared/storage/s3.ts';
import type { Storage } from '../../shared/storage/storage.ts';
import { runEngine } from '../support/engine.ts';
import { tempFolder } from '../support/files.ts';
import { startS3 } from '../support/s3.ts';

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

/** The local S3 server ignores conditions, so its client is given S3's answer to a second conditional write. */
async function conditionalS3(status: number) {
  const s3 = await startS3();
  onTestFinished(s3.stop);
  const taken = new Set<string>();
  s3.client.middlewareStack.add(
    (next, { commandName }) =>
      async (call) => {
        const { Key = '', IfNoneMatch } = call.input as { Key?: string; IfNoneMatch?: string };
        if (IfNoneMatch && (status === 501 || taken.has(Key)))
          throw Object.assign(new Error('refused'), { $metadata: { httpStatusCode: status } });
        if (commandName === 'PutObjectCommand') taken.add(Key);
        const reply = await next(call);
        if (commandName === 'DeleteObjectCommand') taken.delete(Key);
        return reply;
      },
    { step: 'initialize' },
  );
  return new S3Storage(s3.client);
}

test('of two runs that both see a free folder on S3, the slower one is refused, also while the other writes', async () => {
  const s3 = await conditionalS3(412);
  const folder = 's3://bucket/out/';
  const overtaken: Storage = Object.assign(Object.create(s3), {
    async createIfAbsent(location: string, content: string) {
      await claimFolder(s3, folder, 'faster');
      await s3.createIfAbsent(location, content);
    },
  });
  await expect(claimFolder(overtaken, folder, 'slower')).rejects.toThrow('another run has written');
  // The faster one may try again, and holds the folder until its summary is there.
  await claimFolder(s3, folder, 'faster');
  const watching: Storage = Object.assign(Object.create(s3), {
    async create(location: string) {
      await expect(claimFolder(s3, folder, 'third')).rejects.toThrow('another run has written');
      return s3.create(location);
    },
  });
  await ResultFolder.write(watching, folder, async (results) => (await results.create('summary.json')).write('{}'));
  await expect(claimFolder(s3, folder, 'late')).rejects.toThrow('another run has written');
  expect(await s3.stat(`${folder}.tallybird-unfinished.json`)).toBeUndefined();
});

test('a server without conditional writes still takes results', async () => {
  const s3 = await conditionalS3(501);
  await claimFolder(s3, 's3://bucket/out/', 'first');
  await expect(claimFolder(s3, 's3://bucket/out/', 'second')).rejects.toThrow('another run has written');
});

test("--force clears away a killed run's drafts, and no file of the user's", async () => {
  const output = tempFolder({
    '.notes.tmp': 'mine',
    '.tallybird-unfinished.json': '',
    '.users.csv.k3j4h5g6f7d.tmp': 'wren',
  });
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
