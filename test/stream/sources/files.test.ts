import { appendFileSync, renameSync, utimesSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { folderStorage as storage } from '../../../shared/storage/folder.ts';
import { folderSource } from '../../../shared/stream/sources/folder.ts';
import { filesSource } from '../../../shared/stream/sources/replay.ts';
import { TimeSorter } from '../../../shared/stream/sources/time-sorter.ts';
import { jsonLines, tempFolder } from '../../support/files.ts';
import { until } from '../support/loopback.ts';
import { following } from '../support/networks.ts';
import { asTweet, post, seeded, somePosts, T0 } from '../support/posts.ts';

const tagsOf = ({ posts }) => posts.flatMap(({ hashtags }) => hashtags).join(' ');
const line = (tag) => `1234567\tall about #${tag} today\n`;
const watch = (folder, cursor, settleMs = 20) =>
  following(folderSource(folder, { storage, reading: {}, settleMs }), cursor);

test.each([
  ['ascending', (index) => index],
  ['descending', (index) => -index],
  ['shuffled', (_, random) => random(300)],
  ['partly untimed', (index, random) => (random(3) ? index : undefined)],
])('the sorter orders %s posts through its file', (_, timeOf) => {
  const random = seeded(3);
  const posts = Array.from({ length: 3000 }, (_, index) => post(index, timeOf(index, random)));
  const sorter = new TimeSorter(450);
  for (const each of posts) sorter.add(each);
  const sorted = [...sorter.sorted()];
  sorter.close();
  const times = (some) => some.map(({ timeMs = 1e9 }) => timeMs + 0.5);
  expect(times(sorted)).toEqual(times(posts).sort((a, b) => a - b));
  expect(new Set(sorted.map(({ id }) => id)).size).toBe(3000);
});

test('a replay that is cut short resumes after the last post delivered, and refuses a changed file', async () => {
  const posts = somePosts(2500).reverse();
  const path = `${tempFolder({ 'a.jsonl': jsonLines(posts.map(asTweet)) })}/a.jsonl`;
  const source = async () => filesSource([await storage.stat(path)], { storage, reading: {} });
  const batches = [];
  const deliver = async (batch) => {
    if (batches.push(batch) === 2) throw new Error('killed');
  };
  await expect((await source()).follow({ deliver })).rejects.toThrow('killed');
  appendFileSync(path, jsonLines([asTweet(post('added', T0 + 60_000))]));
  const resumed = following(await source(), batches[0].cursor);
  await resumed.done;
  const ids = [...batches[0].posts, ...resumed.posts].map(({ id }) => id);
  expect(ids).toEqual([...posts.map(({ id }) => id).reverse(), 'added']);

  writeFileSync(path, jsonLines([asTweet(posts[0])]));
  await expect(following(await source(), batches[0].cursor).done).rejects.toThrow(/a.jsonl: changed or vanished/);
});

test('each dropped file counts once: touched, renamed, added to, and across a restart', async () => {
  const folder = tempFolder({ 'a.txt': line('a'), '.hidden': line('no'), 'b.txt.part': line('b') });
  const first = watch(folder);
  await first.hasPosts(1);
  renameSync(`${folder}/b.txt.part`, `${folder}/b.txt`);
  await until(() => expect(Object.keys(first.cursor.counted)).toHaveLength(2));
  await first.stop();

  renameSync(`${folder}/a.txt`, `${folder}/a-moved.txt`);
  utimesSync(`${folder}/b.txt`, 1, 1);
  writeFileSync(`${folder}/c.jsonl`, jsonLines([asTweet(post(1, T0, ['c']))]));
  const second = watch(folder, first.cursor);
  await second.hasPosts(1);
  appendFileSync(`${folder}/b.txt`, line('more'));
  await second.hasPosts(2);
  writeFileSync(`${folder}/a-moved.txt`, line('replaced'));
  await second.hasPosts(3);
  expect([tagsOf(first), tagsOf(second)]).toEqual(['a b', 'c more replaced']);
});

test('a file that stops in mid-line is not read until it is whole', async () => {
  const folder = tempFolder({ 'a.txt': `${line('first')}1234567\tabout #hal`, 'b.txt': line('b') });
  const seen = watch(folder, undefined, 400);
  await seen.hasPosts(1);
  appendFileSync(`${folder}/a.txt`, 'ves\n');
  await seen.hasPosts(3);
  expect(tagsOf(seen)).toBe('b first halves');
});

test('a cut-off file counts for nothing, with one warning, until it is mended', async () => {
  const packed = gzipSync(jsonLines(somePosts(200).map(asTweet)));
  const folder = tempFolder({ 'a.gz': packed.subarray(0, -30) });
  const seen = watch(folder);
  await until(() => expect(seen.warnings).toEqual([expect.stringMatching(/a\.gz: .*left out until it changes/)]));
  expect(seen.posts).toEqual([]);
  writeFileSync(`${folder}/a.gz`, packed);
  await seen.hasPosts(200);
  expect([seen.posts.length, seen.warnings.length]).toEqual([200, 1]);
});
