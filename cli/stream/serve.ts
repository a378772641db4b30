import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../shared/errors.ts';
import type { StoredStream, StreamFacts } from '../../shared/stream/stored.ts';
import type { StreamWindow } from '../../shared/stream/window.ts';
import { MAX_ROWS, MAX_WINDOWS } from '../live/history.ts';
import type { LivePage } from '../live/server.ts';
import { warn } from '../terminal/text.ts';

const POLL_MS = 2000;
const STORE = 'The stored windows';

export async function startPage(port: number | undefined, facts: StreamFacts | undefined): Promise<LivePage> {
  const page = await (await import('../live/server.ts')).serveLivePage({ port, facts });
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
  let shown = new Set<string>();
  for (let isFirst = true; !signal.aborted; isFirst = false) {
    try {
      const windows = await stored.windows(MAX_WINDOWS, MAX_ROWS);
      // On AWS a window gets its results a little after it has ended.
      const versionOf = ({ start, posts, results }: StreamWindow) => `${start} ${posts} ${Boolean(results)}`;
      for (const window of windows) if (!shown.has(versionOf(window))) page.show(named(window));
      shown = new Set(windows.map(versionOf));
      page.report(STORE);
    } catch (error) {
      if (isFirst) throw error;
      page.report(STORE, messageOf(error));
      warn(`the page is not up to date: ${messageOf(error)}`);
    }
    await sleep(POLL_MS, undefined, { signal }).catch(() => {});
  }
}

/** A port is of no use without the page, so it asks for one. */
export function wantsPage({ serve, port }: { serve?: boolean; port?: number }): boolean {
  return serve || port !== undefined;
}
