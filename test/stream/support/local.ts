import { vi } from 'vitest';
import { LocalCounter } from '../../../shared/stream/local/counter.ts';
import { StateFolder, settingsOf } from '../../../shared/stream/local/state.ts';
import { rulesOf } from './posts.ts';

/** Counts the posts that a state folder has not counted yet, and saves after every eight. */
export async function countInto(folder, posts, storage = undefined) {
  const state = new StateFolder(folder, settingsOf(rulesOf(), {}), storage);
  const counter = new LocalCounter(rulesOf(), async () => {}, state);
  let nowMs = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => nowMs);
  try {
    await counter.open();
    const { stats } = counter.position;
    while (stats.posts < posts.length) {
      const batch = posts.slice(stats.posts, stats.posts + 8);
      stats.posts += batch.length;
      nowMs += 1000;
      await counter.accept(batch, -Infinity);
    }
    await counter.finish(false);
  } finally {
    clock.mockRestore();
    await counter.close();
    state.close();
  }
}
