import { execFileSync } from 'node:child_process';
import { readdirSync, rmSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { estimateRun } from '../../../shared/batch/aws/estimate.ts';
import { isHeavy } from '../../../shared/batch/aws/heavy.ts';
import { screenSplits } from '../../../shared/batch/aws/hopeless.ts';
import { cloudPlanSettings } from '../../../shared/batch/aws/sizing.ts';
import { draftPlan } from '../../../shared/batch/plan/plan.ts';
import { parseRequest } from '../../../shared/request.ts';
import { folderStorage } from '../../../shared/storage/folder.ts';
import { tar } from '../../bytes/packing.ts';
import { runEngine } from '../../support/engine.ts';
import { jsonLines, tempFolder } from '../../support/files.ts';
import { someTweets } from '../../support/random-tweets.ts';

const GB = 1e9;
const tweets = jsonLines(someTweets(300));
const gzipped = gzipSync(tweets);
const table = `id,user,text\n${Array.from({ length: 2000 }, (_, id) => `${id},u${id},"two\nlines #a${id % 7}"\n`).join('')}`;

const run = (cwd, command, input) => execFileSync('sh', ['-c', command], { cwd, input });
const packedBy = (command) => run(tempFolder({ 'a.jsonl': tweets }), command);

/** The start of a frame that declares a window of 2 GiB, as Reddit's dumps do. */
const LONG_WINDOW_ZSTD = Buffer.from([0x28, 0xb5, 0x2f, 0xfd, 0, (31 - 10) << 3]);

/** A folder in which each file is made up to this size with a hole, which takes no room on the disk. */
function folderOfLarge(files, size) {
  const folder = tempFolder(files);
  for (const name of Object.keys(files)) truncateSync(join(folder, name), size);
  return folder;
}

function planOnAws(input, request = {}) {
  const settings = { ...cloudPlanSettings('bucket', 'run', 8), cache: tempFolder() };
  return draftPlan(folderStorage, parseRequest({ input, ...request }), settings);
}

test('a 40 GB gzip is refused by its name, also when the name does not say what it is', async () => {
  const folder = folderOfLarge({ dump: gzipped, 'second.gz': gzipped }, 40 * GB);
  await expect(planOnAws([join(folder, 'dump')])).rejects.toThrow(
    /\/dump: one mapper would have to read 40\.0 GB alone, .* --skip-unreadable, or cut it up with: gzip -dc < 'dump' \| split/,
  );
  await expect(planOnAws([folder])).rejects.toThrow('(1 more file like it)');
});

test.each([
  ["it's all.jsonl.gz", () => gzipped, 2],
  ['RC_2020-01.zst', () => packedBy('zstd -q < a.jsonl'), 2],
  ['posts.csv.gz', () => gzipSync(table), 1],
  ['posts.tgz', () => packedBy('tar -czf - a.jsonl'), 1],
  ['posts.zip', () => packedBy('python3 -m zipfile -c a.zip a.jsonl && cat a.zip'), 1],
])('the command that is offered for %s gives files with the same rows', async (name, content, leastFiles) => {
  const folder = tempFolder({ [name]: content() });
  const piece = { ...(await folderStorage.stat(join(folder, name))), weight: 1e12 };
  const request = parseRequest({ input: [folder] });
  const refusal = await screenSplits(folderStorage, [{ pieces: [piece] }], request).catch((error) => error.message);
  const whole = await runEngine({ input: [folder], top: 'all' });
  run(folder, refusal.split(' with: ')[1].replace('-C 2G', '-C 20K'));
  rmSync(piece.location);
  const parts = await runEngine({ input: [folder], top: 'all' });
  expect(whole.stats.records).toBeGreaterThan(0);
  expect([parts.results, parts.stats.skipped]).toEqual([whole.results, whole.stats.skipped]);
  expect(readdirSync(folder).length).toBeGreaterThanOrEqual(leastFiles);
});

test('skipUnreadable leaves the file out unread, and the summary says so', async () => {
  const [large, small] = [folderOfLarge({ dump: gzipped }, 40 * GB), tempFolder({ 'a.jsonl': tweets })];
  const summary = await runEngine({ input: [large, small], skipUnreadable: true }, { screen: screenSplits });
  expect(summary).toMatchObject({ complete: false, stats: { files: 2, records: 300, unreadableFiles: 1 } });
  expect(summary.warnings[0]).toMatch(/\/dump: .*so it was skipped; to count it, cut it up with/);
  await expect(planOnAws([large], { skipUnreadable: true })).rejects.toThrow(/\/dump: one mapper/);
});

test('a slow file goes to the heavy mapper and is priced at its memory, with a warning if time is short', async () => {
  const { weight } = (await planOnAws([folderOfLarge({ dump: gzipped }, 2e6)])).pending[0].pieces[0];
  const planFor = (ordinarySeconds) =>
    planOnAws([folderOfLarge({ dump: gzipped }, Math.round((ordinarySeconds * 78e6) / weight))]);
  const drafts = await Promise.all([100, 680, 720].map(planFor));
  expect(drafts.map(({ pending }) => isHeavy(pending[0]))).toEqual([false, true, true]);
  expect(drafts.map(({ plan }) => plan.warnings)).toEqual([[], [], [expect.stringMatching(/8 to 16 minutes.*split/)]]);
  expect(estimateRun(drafts[2], 8).lambdaGigabyteSeconds).toBeGreaterThan((720 / 1.7) * 2.9);
});

test('a zstd file with a long window goes to the heavy mapper, however many there are', async () => {
  const names = Array.from({ length: 510 }, (_, index) => `RC_${index}`);
  const { pending } = await planOnAws(
    [folderOfLarge(Object.fromEntries(names.map((name) => [name, LONG_WINDOW_ZSTD])), 2e6)],
    {
      splitSize: 2e6,
    },
  );
  expect(pending.filter(isHeavy)).toHaveLength(510);
});

test('the ranges of a tar of long-window zstd files go to the heavy mapper, and those of another tar do not', async () => {
  const splitsOfTar = async (head) => {
    const members = ['a', 'b', 'c'].map((name) => [name, Buffer.concat([head], 2 ** 20)]);
    const folder = tempFolder({ 'dumps.tar': await tar(Object.fromEntries(members)) });
    return (await planOnAws([folder], { splitSize: 1.1e6 })).pending;
  };
  expect((await splitsOfTar(LONG_WINDOW_ZSTD)).map(isHeavy)).toEqual([true, true, true]);
  expect((await splitsOfTar(gzipped)).map(isHeavy)).toEqual([false, false, false]);
});

test('a large bzip2 file is shared among ordinary mappers, and skipUnreadable is named where it prevents that', async () => {
  const folder = folderOfLarge({ 'dump.bz2': packedBy('bzip2 < a.jsonl') }, 40 * GB);
  const { plan, pending } = await planOnAws([folder]);
  expect(pending.length).toBeGreaterThan(100);
  expect([plan.warnings, pending.filter(isHeavy)]).toEqual([[], []]);
  await expect(planOnAws([folder], { skipUnreadable: true })).rejects.toThrow(
    'to count it, leave out --skip-unreadable',
  );
});

test('a split size that no mapper could finish is refused as such', async () => {
  const folder = folderOfLarge({ 'a.jsonl': tweets }, 200 * GB);
  await expect(planOnAws([folder], { splitSize: 100 * GB })).rejects.toThrow(/give a smaller --split-size$/);
  expect((await planOnAws([folder])).plan.warnings).toEqual([]);
});

test('a large file that a mapper would pass over is not refused', async () => {
  const files = { 'film.mp4': Buffer.alloc(5000, 1), 'server.log': 'GET /index\n'.repeat(7000) };
  expect((await planOnAws([folderOfLarge(files, 200 * GB)])).plan.warnings).toEqual([]);
});
