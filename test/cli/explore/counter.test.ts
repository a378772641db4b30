import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { Counter } from '../../../cli/explore/counter.ts';
import { KeptPosts } from '../../../cli/explore/kept-posts.ts';
import { parseRequest } from '../../../shared/request.ts';
import { jsonLines, tempFolder } from '../../support/files.ts';
import { tweet } from '../../support/tweets.ts';

function counterOf(count) {
  const posts = Array.from({ length: count }, (_, id) => tweet({ id: String(id), mood: id % 2 ? 'glad' : 'sad' }));
  const input = [join(tempFolder({ 'posts.jsonl': jsonLines(posts) }), 'posts.jsonl')];
  const counter = new Counter([], {}, new KeptPosts(1e9, ['kind'], []));
  return (fields, watching = {}) => counter.count(parseRequest({ input, jobs: ['timeline'], ...fields }), watching);
}

test('the file is read only for the first count, and for a field that was not kept', async () => {
  const count = counterOf(10);
  const readings = [];
  for (const where of [undefined, ['kind=original'], ['mood=glad'], ['mood=sad'], undefined]) {
    const onProgress = vi.fn();
    const { stats } = await count({ where }, { onProgress });
    readings.push(
      `${stats.selected} ${onProgress.mock.calls.some(([{ stage }]) => stage === 'Reading') ? 'read' : 'kept'}`,
    );
  }
  expect(readings).toEqual(['10 read', '10 kept', '5 read', '5 kept', '10 kept']);
});

test('a count that is cancelled midway leaves nothing behind for the next, and kept posts give progress too', async () => {
  const count = counterOf(30_000);
  const stopper = new AbortController();
  const cancelled = count({}, { signal: stopper.signal, onProgress: () => stopper.abort() });
  const next = count({});
  await expect(cancelled).rejects.toThrow('aborted');
  expect((await next).stats.selected).toBe(30_000);
  const shares = [];
  await count({}, { onProgress: ({ stage, done, total }) => stage === 'Counting' && shares.push(done / total) });
  expect(shares.at(-1)).toBeGreaterThan(0.9);
});
