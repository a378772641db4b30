import { vi } from 'vitest';
import { LocalCounter } from '../../../shared/stream/local/counter.ts';
import { StateFolder, settingsOf } from '../../../shared/stream/local/state.ts';
import { rulesOf } from './posts.ts';

/** Counts the posts that a state folder has not counted yet, and saves after every eight. Only `windows` closes any. */
export async function countInto(folder, posts, storage = undefined, { rules = rulesOf(), questions, windows } = {}) {
  const state = new StateFolder(folder, settingsOf(rules, {}), storage);
  const counter = new LocalCounter(rules, async (window) => void windows?.set(window.start, window), state, questions);
  let nowMs = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => nowMs);
  try {
    await counter.open();
    const { stats } = counter.position;
    while (stats.posts < posts.length) {
      const batch = posts.slice(stats.posts, stats.posts + 8);
      stats.posts += batch.length;
      nowMs += 1000;
      if (windows) counter.position.clock.watermarkMs = batch.at(-1).timeMs;
      await counter.accept(batch, counter.position.clock.watermarkMs);
    }
    await counter.finish(Boolean(windows));
  } finally {
    clock.mockRestore();
    await counter.close();
    state.close();
  }
}
