import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { memberStarts } from '../../../shared/bytes/containers/tar/starts.ts';
import { weightByContent, weightByName } from '../../../shared/input/weight.ts';
import { BY_TOOL, inMemory, tar, zip } from '../../bytes/packing.ts';
import { lacks } from '../../bytes/tools.ts';
import { jsonLines, tempFolder } from '../../support/files.ts';
import { anyTweet, someTweets } from '../../support/random-tweets.ts';
import { runner } from './splitting.ts';

const POSTS = jsonLines(someTweets(3));
const numbered = (count, ending, content) =>
  Object.fromEntries(Array.from({ length: count }, (_, at) => [`${at}.${ending}`, content]));
const FOUR = numbered(4, 'jsonl', POSTS);
const INNER_TAR = await tar(FOUR);
const LONG = `${'día/'.repeat(40)}posts.jsonl`;

const lines = fc
  .array(fc.oneof({ arbitrary: anyTweet, weight: 4 }, fc.constant({ delete: {} })), { minLength: 1, maxLength: 5 })
  .map(jsonLines);
const member = fc.oneof(
  fc.tuple(fc.constantFrom('a.jsonl', LONG), lines),
  fc.tuple(fc.constant('a.gz'), lines.map(gzipSync)),
  fc.constantFrom(['a.bz2', BY_TOOL.bzip2], ['a.tar', INNER_TAR], ['a.zip', zip(FOUR)], ['empty', ''], ['folder/', '']),
  fc.constantFrom(['a.png', Buffer.alloc(1500)], ['README', 'Read me.'], ['.hidden', POSTS]),
);
const members = fc.array(member, { minLength: 2, maxLength: 14, size: 'max' }).map((all) => ({
  'first.jsonl': POSTS,
  ...Object.fromEntries(all.map(([name, bytes], at) => [`${at}/${name}`, bytes])),
}));

it.each([
  ['tar', tar],
  ['zip', zip],
  ['stored, streamed zip', (files) => zip(files, { isStored: true, isStreamed: true })],
])('no split size changes what a %s gives', async (_, pack) => {
  const property = fc.asyncProperty(members, fc.double({ min: 0.02, max: 0.3, noNaN: true }), async (files, share) => {
    const bytes = await pack(files);
    const run = runner('archive', bytes);
    const [whole, split] = [await run(), await run(Math.ceil(bytes.length * share))];
    expect(whole.outcome.records).toBeGreaterThan(0);
    expect(split.splits).toBeGreaterThan(1);
    expect(split.outcome).toEqual(whole.outcome);
  });
  await fc.assert(property, { seed: 14, numRuns: 12 });
});

describe.skipIf(lacks('tar', 'zip'))('what the real tools write', () => {
  it.each(['tar cf - .', 'tar cf - --format=pax .', 'zip -qr - .', 'zip -qr -fz ../a.zip . && cat ../a.zip'])(
    'is split by members: %s',
    async (command) => {
      const files = Object.entries({ ...FOUR, [LONG]: POSTS }).map(([name, content]) => [`in/${name}`, content]);
      const cwd = join(tempFolder(Object.fromEntries(files)), 'in');
      const run = runner('archive', execFileSync('sh', ['-c', command], { cwd }));
      const [whole, split] = [await run(), await run(700)];
      expect(whole.outcome.records).toBe(15);
      expect(split.splits).toBeGreaterThan(4);
      expect(split.outcome).toEqual(whole.outcome);
    },
  );
});

describe('an archive that is split', () => {
  const changed = (bytes, at) => Buffer.from(bytes).fill(bytes[at] ^ 1, at, at + 1);
  const third = (INNER_TAR.length - 1024) / 2;

  it.each([
    ['pictures', () => tar({ ...numbered(9, 'png', '\0\0'), a: POSTS }), /holds 4 more files of other kinds/],
    ['only folders', () => tar(numbered(4, 'd/', '')), /is an archive without files/],
    ['a bad member', () => tar({ ...FOUR, 'a.gz': gzipSync(POSTS).subarray(0, 50), b: POSTS }), /a.gz: the gzip data/],
    ['a damaged header', () => changed(INNER_TAR, third + 3), /the tar data is cut off/],
    ['no end', () => INNER_TAR.subarray(0, third), /the tar data is cut off/],
    ['half a member', () => INNER_TAR.subarray(0, third + 600), /the tar data is cut off/],
    ['another tar after it', () => Buffer.concat([INNER_TAR, INNER_TAR]), /"records":24/],
    ['a wrong checksum', () => changed(zip(FOUR, { isStored: true }), third), /the zip data is cut off/],
    ['no index', () => zip(FOUR).subarray(0, -30), /"records":12/],
    ['another zip after it', () => Buffer.concat([zip(FOUR), zip(FOUR, { isStored: true })]), /"records":12/],
  ])('says the same of %s', async (_, pack, expected) => {
    for (const skipUnreadable of [false, true]) {
      const run = runner('archive', await pack(), { skipUnreadable });
      const { outcome } = await run();
      expect(JSON.stringify(outcome)).toMatch(expected);
      expect((await run(400)).outcome).toEqual(outcome);
    }
  });

  it('stays whole if one member completes another', async () => {
    const archive = await tar({ ...FOUR, [`${'long/'.repeat(25)}tweets.js`]: 'window.YTD.tweets.part0 = []' });
    expect((await runner('archive', archive)(400)).splits).toBe(1);
  });

  it('fails if its index leads into a member', async () => {
    const bytes = zip({ 'a.zip': zip(FOUR), b: POSTS }, { isStored: true });
    bytes.writeUInt32LE(bytes.indexOf('PK\x03\x04', 100), bytes.lastIndexOf('PK\x01\x02') + 42);
    expect((await runner('archive', bytes)(300)).outcome.error).toMatch('the zip data is cut off or damaged');
  });
});

describe("a tar's headers", () => {
  it('are the same in any number of lanes, although members hold headers too', async () => {
    const files = { a: INNER_TAR, [LONG]: POSTS, b: await tar({ c: INNER_TAR }), d: POSTS, e: INNER_TAR };
    const file = inMemory(await tar(files));
    const found = await memberStarts(file);
    expect(found).toHaveLength(5);
    expect(found[1].name).toMatch(/posts.jsonl$/);
    for (let lane = 512; lane < file.size; lane += 512) expect(await memberStarts(file, lane)).toEqual(found);
  });

  it('are found without reading large members, and in few requests among small ones', async () => {
    const large = inMemory(await tar(numbered(10, 'bin', Buffer.alloc(300_000, 1))));
    const small = inMemory(await tar(numbered(1000, 'json', '{}')));
    expect([(await memberStarts(large)).length, (await memberStarts(small)).length]).toEqual([10, 1000]);
    expect(large.usage.bytes).toBeLessThan(30_000);
    expect(small.usage.requests).toBeLessThan(10);
  });
});

it.each([
  [{ README: 'Read me.', minute: BY_TOOL.bzip2 }, 'a.bz2'],
  [{ 'a.gz': gzipSync(''), 'a.jsonl': POSTS }, 'a.jsonl'],
])('weighs a tar by its members', async (files, like) => {
  const survey = { file: inMemory(await tar(files)), container: 'tar' };
  expect(await weightByContent(survey)).toBe(weightByName(like));
});
