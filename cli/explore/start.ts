import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { getHeapStatistics } from 'node:v8';
import { UsageError } from '../../shared/errors.ts';
import type { Request } from '../../shared/request.ts';
import { formatBytes } from '../../shared/text/quantities.ts';
import { interruptSignal } from '../interrupt.ts';
import { refuseUnwritable } from '../local/locations.ts';
import { withScratch } from '../local/scratch.ts';
import { print, warn } from '../terminal/text.ts';
import { type ExplorerSettings, openExplorer } from './explorer.ts';
import { serveExplorer } from './server.ts';

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer' };

interface StartSettings extends Omit<ExplorerSettings, 'memoryBytes' | 'signal'> {
  port?: number;
  opens: boolean;
  memoryBytes?: number;
  usualMemoryBytes: number;
}

function openBrowser(url: string): void {
  spawn(OPENERS[process.platform] ?? 'xdg-open', [url], { stdio: 'ignore', detached: true })
    .on('error', () => warn('no browser could be started; open the address yourself'))
    .unref();
}

/** Serves the explorer until Ctrl-C. */
export async function explore(given: Request, settings: StartSettings): Promise<void> {
  // Past its heap, Node would end without a word of advice.
  const roomBytes = getHeapStatistics().heap_size_limit / 2;
  const { memoryBytes = Math.min(settings.usualMemoryBytes, roomBytes) } = settings;
  if (memoryBytes > roomBytes)
    throw new UsageError(
      `--memory can be up to ${formatBytes(roomBytes)}, which is half of Node's heap; NODE_OPTIONS=--max-old-space-size=MEGABYTES enlarges that`,
    );
  refuseUnwritable(settings.cache);
  const signal = interruptSignal();
  await withScratch(async (scratch) => {
    const explorer = await openExplorer(given, scratch, { ...settings, memoryBytes, signal });
    const { url, invitation, close } = await serveExplorer(explorer, settings.port);
    try {
      await print(`${url}\n`);
      process.stderr.write('The explorer is at this address until Ctrl-C.\n');
      if (settings.opens) openBrowser(invitation);
      if (!signal.aborted) await once(signal, 'abort');
      signal.throwIfAborted();
    } finally {
      await close();
    }
  });
}
