import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { afterAll, beforeEach, expect, test } from 'vitest';
import { listFolder } from '../../../shared/input/listing.ts';
import { folderStorage } from '../../../shared/storage/folder.ts';
import { storedLocally } from '../../../shared/stream/local/stored.ts';
import { LOG_LIMITS } from '../../../shared/stream/local/totals-keeper.ts';
import { tempFolder } from '../../support/files.ts';
import { livesThrough } from '../support/death.ts';
import { countInto } from '../support/local.ts';
import { expectTotals, somePosts } from '../support/posts.ts';

const limits = { ...LOG_LIMITS };
afterAll(() => Object.assign(LOG_LIMITS, limits));
beforeEach(() => void Object.assign(LOG_LIMITS, { bytes: 600, waitMs: 60_000 }));

const posts = somePosts(48, { users: 12, tags: 9 });
const filesIn = (folder) => readdirSync(folder, { recursive: true }).filter((name) => name.includes('.'));

test('after a kill at any write, compaction included, the totals match the cursor and the stream resumes', async () => {
  let writes = 2;
  for (let hasLived = false; !hasLived; writes++) {
    const folder = tempFolder();
    hasLived = await livesThrough(writes, { storage: folderStorage }, ({ storage }) =>
      countInto(folder, posts, storage),
    );
    const stored = storedLocally(folder);
    await expectTotals(stored.totals, posts.slice(0, (await stored.counters()).posts), ['all']);
    await countInto(folder, posts, folderStorage);
    await expectTotals(storedLocally(folder).totals, posts, [2, 'all']);
    expect(existsSync(`${folder}/totals/head.json`)).toBe(true);
  }
  expect(writes).toBeGreaterThan(20);
});

test('posts wait for a slow compaction, so that the log stays short', async () => {
  const folder = tempFolder();
  let mostWaiting = 0;
  async function create(location) {
    if (location.endsWith('.leaders')) await new Promise((resolve) => setTimeout(resolve, 20));
    const [, segment] = /(\d+)\.segment$/.exec(location) ?? [];
    if (segment) mostWaiting = Math.max(mostWaiting, segment - folded);
    if (location.endsWith('head.json')) folded = written;
    if (location.endsWith('.index')) written = last;
    last = Number(segment ?? last);
    return folderStorage.create(location);
  }
  let [last, written, folded] = [0, 0, 0];
  await countInto(folder, somePosts(160), { ...folderStorage, create });
  expect(last).toBe(20);
  expect(mostWaiting).toBeLessThan(7);
});

test('posts do not stand still behind a compaction that hangs', async () => {
  LOG_LIMITS.waitMs = 10;
  const folder = tempFolder();
  let release;
  const released = new Promise((resolve) => {
    release = resolve;
  });
  async function create(location) {
    if (location.endsWith('.leaders')) await released;
    if (location.endsWith('_8.segment')) release();
    return folderStorage.create(location);
  }
  const more = somePosts(64);
  await countInto(folder, more, { ...folderStorage, create });
  await expectTotals(storedLocally(folder).totals, more);
});

test('a compaction that fails stops the stream with its cause', async () => {
  const create = (location) =>
    location.endsWith('.data') ? Promise.reject(new Error('no space left')) : folderStorage.create(location);
  await expect(countInto(tempFolder(), posts, { ...folderStorage, create })).rejects.toThrow('no space left');
});

test('a state that was removed takes its totals with it, and what a kill left half written goes too', async () => {
  const folder = tempFolder();
  await countInto(folder, posts);
  expect((await listFolder(folderStorage, folder)).files).toEqual([]);
  rmSync(`${folder}/state.json`);
  for (const name of ['layers/.9-0.data.tmp', 'notes.txt']) writeFileSync(`${folder}/totals/${name}`, 'x');
  await countInto(folder, posts.slice(0, 1));
  await expectTotals(storedLocally(folder).totals, posts.slice(0, 1));
  expect(filesIn(`${folder}/totals`).sort()).toEqual(['log/local/_1.segment', 'notes.txt']);
});
