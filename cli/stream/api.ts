import type { StreamStats } from '../../shared/stream/pump.ts';
import type { HashtagCount, StreamWindow } from '../../shared/stream/window.ts';
import { streamLocally } from './local.ts';
import { parseStreamOptions, type StreamOptions } from './options.ts';

export type { HashtagCount, StreamOptions, StreamStats, StreamWindow };

export interface StreamControls {
  /** Stops reading. The open windows of a live stream still come, and then the iteration ends. */
  signal?: AbortSignal;
  onWarning?(message: string): void;
}

/**
 * Counts a stream in this process and yields each window as it closes; the generator's result is
 * the stream's totals. Reading waits for the caller. With `state`, a window counts as delivered once
 * the next is asked for, so the one at which a loop is left comes again on the next run.
 */
export async function* openStream(
  options: StreamOptions,
  { signal, onWarning = () => {} }: StreamControls = {},
): AsyncGenerator<StreamWindow, StreamStats, void> {
  const valid = parseStreamOptions(options);
  type Offer = { window: StreamWindow; taken(): void; refused(error: Error): void };
  let offered: (offer: Offer | undefined) => void;
  const nextOffer = () =>
    new Promise<Offer | undefined>((resolve) => {
      offered = resolve;
    });
  const offer = (window: StreamWindow) => new Promise<void>((taken, refused) => offered({ window, taken, refused }));

  let waiting = nextOffer();
  const running = streamLocally(valid, offer, { signal, warn: onWarning });
  const ended = running.catch(() => {}).then(() => offered(undefined));
  let current: Offer | undefined;
  try {
    for (current = await waiting; current; current = await waiting) {
      waiting = nextOffer();
      yield current.window;
      current.taken();
    }
    return await running;
  } finally {
    current?.refused(new Error('the caller stopped reading'));
    await ended;
  }
}
