import { join } from 'node:path';
import { expect, test } from 'vitest';
import { lineBlocks } from '../../shared/bytes/lines.ts';
import { folderStorage } from '../../shared/storage/folder.ts';
import { joinedInPlace, lendWithRoom, ROOM_BYTES } from '../../shared/storage/lent.ts';
import { runOnFiles } from '../support/engine.ts';
import { tempFolder } from '../support/files.ts';
import { tweet } from '../support/tweets.ts';

const CHUNK_BYTES = 2 ** 21;

test.each([
  [1, 2],
  [ROOM_BYTES, 2],
  [ROOM_BYTES + 1, 3],
])('a line with %i bytes before the end of a chunk leaves a file in %i blocks', async (carried, count) => {
  const text = `${'a'.repeat(CHUNK_BYTES - carried - 1)}\n${'b'.repeat(carried)}c\nlast\n`;
  const chunks = folderStorage.read(join(tempFolder({ lines: text }), 'lines'), { borrow: true });
  const blocks = [];
  for await (const { bytes, offset } of lineBlocks(chunks)) blocks.push({ lines: bytes.toString(), offset });
  expect(blocks).toHaveLength(count);
  expect(blocks.map(({ lines }) => lines).join('') === text).toBe(true);
  expect(blocks.every(({ lines, offset }) => text.startsWith(lines, offset))).toBe(true);
});

test('a line that began two chunks earlier stays whole', async () => {
  const lent = lendWithRoom(Buffer.alloc(ROOM_BYTES + 2, 'c\n').subarray(ROOM_BYTES));
  const blocks = [];
  for await (const { bytes } of lineBlocks([Buffer.from('a'), Buffer.from('b'), lent])) blocks.push(bytes.toString());
  expect(blocks).toEqual(['abc\n']);
});

test('a bad line far into a chunk is reported where it is', async () => {
  const good = `${JSON.stringify(tweet())}\n`.repeat(6000);
  const { skipExamples } = await runOnFiles({ 't.jsonl': `${good}{"cut\n${good}` }, { jobs: ['languages'] });
  expect(good.length).toBeGreaterThan(CHUNK_BYTES / 2);
  expect(skipExamples).toMatchObject([{ kind: 'malformed', offset: good.length }]);
});

test('nothing is written before a part of a chunk, or before one that has no room', () => {
  const [lent, other] = [0, 1].map(() => Buffer.alloc(ROOM_BYTES + 4, 'x').subarray(ROOM_BYTES));
  lendWithRoom(lent);
  const before = Buffer.from('ab');
  expect(joinedInPlace(before, lent.subarray(2))).toBeUndefined();
  expect(joinedInPlace(before, other)).toBeUndefined();
  expect(joinedInPlace(before, lent).toString()).toBe('abxxxx');
});
