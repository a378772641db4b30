import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { MIN_SPLIT_BYTES, threadsForeseen } from '../../../cli/local/threads.ts';
import { tempFolder } from '../../support/files.ts';

function fileOf(bytes, name = 'a.jsonl') {
  const path = join(tempFolder({ [name]: '' }), name);
  truncateSync(path, bytes);
  return path;
}

it('starts a thread early for each further core that the named files have work for', () => {
  const [small, large] = [fileOf(2 * MIN_SPLIT_BYTES - 1), fileOf(3 * MIN_SPLIT_BYTES)];
  expect(threadsForeseen(['run', small, 'missing', '\0'], 8)).toBe(0);
  expect(threadsForeseen(['run', '--top', '5', large], 8)).toBe(2);
  expect(threadsForeseen(['run', large], 2)).toBe(1);
});

it('takes a packed file for the work of one thread', () => {
  const packed = ['a.gz', 'b.zst', 'c.xz'].map((name) => fileOf(3 * MIN_SPLIT_BYTES, name));
  expect(threadsForeseen(['run', packed[0]], 8)).toBe(0);
  expect(threadsForeseen(['run', ...packed], 8)).toBe(2);
});

it.each([['inspect'], ['run', '--workers=1'], ['run', '--cloud'], ['run', '--cache', 'c']])(
  'starts none early for %s %s',
  (...words) => {
    expect(threadsForeseen([...words, fileOf(3 * MIN_SPLIT_BYTES)], 8)).toBe(0);
  },
);
