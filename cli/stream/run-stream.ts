import { once } from 'node:events';
import { storedLocally } from '../../shared/stream/local/stored.ts';
import type { StreamStats } from '../../shared/stream/pump.ts';
import { selectionFlags } from '../../shared/stream/selection.ts';
import type { StreamFacts } from '../../shared/stream/stored.ts';
import { INTERRUPTED_STATUS, interruptSignal } from '../interrupt.ts';
import { MAX_ROWS, MAX_WINDOWS } from '../live/history.ts';
import type { LivePage } from '../live/server.ts';
import { STANDARD_INPUT } from '../local/locations.ts';
import { print, warn } from '../terminal/text.ts';
import { outlivingItsReader, redrawingDisplay, scrollingDisplay } from './display.ts';
import { languageNamer } from './language-map.ts';
import { type StreamHooks, streamLocally } from './local.ts';
import type { ValidStreamOptions } from './options.ts';
import { renderCounts } from './render.ts';
import { summarisingDisplay } from './replay-summary.ts';
import { showStored, startPage, wantsPage } from './serve.ts';
import { openStored } from './stored.ts';

interface ViewFlags {
  json?: boolean;
  serve?: boolean;
  port?: number;
  cloud?: boolean;
  stack: string;
}

function factsOf(options: ValidStreamOptions): StreamFacts {
  const { sources, alert, alertScore } = options;
  const source = sources.map((given) => (given === STANDARD_INPUT ? 'standard input' : given)).join(', ');
  return { source, selection: selectionFlags(options).join(' '), thresholds: { alert, alertScore } };
}

async function countHere(options: ValidStreamOptions, flags: ViewFlags, hooks: StreamHooks, page?: LivePage) {
  const redrawing = process.stdout.isTTY && !flags.json ? await redrawingDisplay(Boolean(options.speed)) : undefined;
  let display = scrollingDisplay(Boolean(flags.json));
  if (options.output || options.state || page) display = outlivingItsReader(display);
  try {
    return await streamLocally(
      options,
      (window) => {
        page?.show(window);
        return display.show(window);
      },
      {
        ...hooks,
        warn: (message) => display.warn(message),
        onHealth: page?.report,
        async onStart(isLive) {
          hooks.onStart?.(isLive);
          if (page && options.state)
            for (const window of await storedLocally(options.state).windows(MAX_WINDOWS, MAX_ROWS)) page.show(window);
          // Redrawing a replay at full speed would leave nothing on the screen but its last window.
          if (redrawing) display = isLive || options.speed ? redrawing : summarisingDisplay();
        },
      },
    );
  } finally {
    await display.close();
  }
}

/** The `stream` command, once its flags are parsed. */
export async function runStream(options: ValidStreamOptions, flags: ViewFlags): Promise<void> {
  const ending = new AbortController();
  const signal = AbortSignal.any([interruptSignal(), ending.signal]);
  const stored = flags.cloud && wantsPage(flags) ? await openStored({ stack: flags.stack }) : undefined;
  const page = wantsPage(flags) ? await startPage(flags.port, stored?.facts ?? factsOf(options)) : undefined;
  let isReplay = true;
  const onStart = (isLive: boolean) => {
    isReplay = !isLive;
    if (isLive && process.stderr.isTTY) process.stderr.write('Waiting for posts. Ctrl-C stops.\n');
  };
  try {
    let stats: StreamStats;
    let showing: Promise<unknown> | undefined;
    if (flags.cloud) {
      const { streamToCloud } = await import('./deployed.ts');
      if (page && stored) {
        const named = await languageNamer(options.languageMap);
        showing = showStored(page, stored, named, signal);
        showing.catch(() => ending.abort());
      }
      stats = await streamToCloud(options, flags.stack, { signal, warn, onStart, onHealth: page?.report });
      if (flags.json) await print(`${JSON.stringify(stats)}\n`);
    } else stats = await countHere(options, flags, { signal, warn, onStart }, page);
    process.stderr.write(`${flags.cloud ? 'Sent' : 'Counted'}${options.state ? ' in all' : ''} ${renderCounts(stats)}`);
    // Ctrl-C is how a live stream is meant to end.
    if (signal.aborted && isReplay) process.exitCode = INTERRUPTED_STATUS;
    if (!flags.cloud) page?.end();
    if (page && !signal.aborted) await once(signal, 'abort');
    await showing;
  } finally {
    ending.abort();
    await page?.close();
  }
}
