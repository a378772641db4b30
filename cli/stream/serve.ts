import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../shared/errors.ts';
import type { StreamWindow } from '../../shared/stream/window.ts';
import { MAX_ROWS, MAX_WINDOWS } from '../live/history.ts';
import type { LivePage } from '../live/server.ts';
import { warn } from '../terminal/text.ts';
import type { StoredStream } from './stored.ts';

const POLL_MS = 2000;

export async function startPage(port: number | undefined): Promise<LivePage> {
  const page = await (await import('../live/server.ts')).serveLivePage({ port });
  process.stderr.write(`The live page is at ${page.url} until Ctrl-C.\n`);
  return page;
}

/** Keeps a page up to date with what a stream stores, until the signal aborts. */
export async function showStored(
  page: LivePage,
  stored: StoredStream,
  named: (window: StreamWindow) => StreamWindow,
  signal: AbortSignal,
): Promise<void> {
  let shown = new Map<string, number>();
  let count = MAX_WINDOWS;
  for (let isFirst = true; !signal.aborted; isFirst = false) {
    try {
      const windows = await stored.windows(count, MAX_ROWS);
      const changed = windows.filter(({ start, posts }) => shown.get(start) !== posts);
      for (const window of changed) page.show(named(window));
      const mayHaveMissed = count < MAX_WINDOWS && changed.length > 0 && changed[0] === windows[0];
      shown = new Map([...(count < MAX_WINDOWS ? shown : []), ...windows.map((w) => [w.start, w.posts] as const)]);
      // As a rule only the last few change, and each one read costs.
      count = mayHaveMissed || shown.size > 2 * MAX_WINDOWS ? MAX_WINDOWS : MAX_WINDOWS / 10;
    } catch (error) {
      if (isFirst) throw error;
      warn(`the page is not up to date: ${messageOf(error)}`);
    }
    await sleep(POLL_MS, undefined, { signal }).catch(() => {});
  }
}
