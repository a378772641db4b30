import { setImmediate } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { RunSlots } from '../../../shared/batch/aws/slots.ts';

/** Objects with S3's conditional write. Every call yields, so that callers interleave. */
function conditionalStore() {
  const objects = new Map();
  return {
    stat: (location) => setImmediate(objects.has(location) ? { etag: objects.get(location) } : undefined),
    async *read(location) {
      yield await setImmediate(Buffer.from(objects.get(location)));
    },
    async replaceIfUnchanged(location, etag, content) {
      await setImmediate();
      return objects.get(location) === etag && Boolean(objects.set(location, content));
    },
  };
}

test('starters that race never pass the bound, and every run gets its turn', async () => {
  const [store, states] = [conditionalStore(), new Map()];
  let mostRunning = 0;
  const starter = async (name) => {
    const slots = new RunSlots(store, 'slots', 2, async (runId) => states.get(runId) ?? 'unknown');
    for (const runId of [`${name}-1`, `${name}-2`]) {
      expect(await slots.take(runId, Infinity)).toBe(true);
      states.set(runId, 'running');
      mostRunning = Math.max(mostRunning, [...states.values()].filter((state) => state === 'running').length);
      setTimeout(() => states.set(runId, 'ended'), 30);
    }
  };
  await Promise.all(['a', 'b', 'c', 'd'].map(starter));
  expect([states.size, mostRunning]).toEqual([8, 2]);
});

test('a slot whose run is not to be seen is held for a while, and then is free', async () => {
  vi.useFakeTimers({ toFake: ['Date'], shouldAdvanceTime: true });
  onTestFinished(() => vi.useRealTimers());
  const slots = new RunSlots(conditionalStore(), 'slots', 1, async () => 'unknown');
  const take = (runId) => slots.take(runId, Date.now() + 50);
  expect([await take('never-started'), await take('next')]).toEqual([true, false]);
  vi.setSystemTime(Date.now() + 120_000);
  expect(await take('next')).toBe(true);
});
