import type { StreamWindow } from '../../shared/stream/window.ts';
import { safeJson } from '../../shared/text/safe-json.ts';
import { alertsIn } from '../live/rankings.ts';
import { OutputClosedError, print, warn } from '../terminal/text.ts';
import { renderAlert, renderWindow, renderWithoutAlerts } from './render.ts';

/** Windows older than this come from a piped archive. They come too fast to read, so they scroll. */
const ARCHIVE_AGE_MS = 3_600_000;

export interface Display {
  show(window: StreamWindow): Promise<void>;
  warn(message: string): void;
  close(): void | Promise<void>;
}

/** Every window in turn, as a JSON line or as tables. */
export function scrollingDisplay(isJson: boolean): Display {
  return { show: (window) => print(`${isJson ? safeJson(window) : renderWindow(window)}\n`), warn, close() {} };
}

/** For a stream that also stores or serves its windows: when the reader leaves, it stops printing and goes on. */
export function outlivingItsReader(display: Display): Display {
  let hasReader = true;
  return {
    ...display,
    async show(window) {
      try {
        if (hasReader) await display.show(window);
      } catch (error) {
        if (!(error instanceof OutputClosedError)) throw error;
        hasReader = false;
        warn(`${error.message}; the stream goes on without printing its windows`);
      }
    },
  };
}

/** The latest window, redrawn in place. Warnings, and each hashtag as it crosses the threshold, stay above it. */
export async function redrawingDisplay(isPaced: boolean): Promise<Display> {
  const { createLogUpdate } = await import('log-update');
  // With the cursor left alone, it installs no signal handlers that would cut a last save short.
  const draw = createLogUpdate(process.stdout, { showCursor: true });
  let latest: StreamWindow | undefined;
  const redraw = () => latest && draw(renderWithoutAlerts(latest).trimEnd());
  return {
    async show(window) {
      if (!isPaced && Date.parse(window.end) < Date.now() - ARCHIVE_AGE_MS) {
        draw.persist(renderWindow(window));
        redraw();
        return;
      }
      // A stream that stops publishes its unfinished windows too. They must not replace the last whole one.
      if (latest && (window.start < latest.start || Date.parse(window.end) > Date.now())) return;
      const above = new Set(latest && alertsIn(latest).map(({ label }) => label));
      const crossing = alertsIn(window).filter(({ label }) => !above.has(label));
      latest = window;
      if (crossing.length > 0)
        draw.persist(
          crossing
            .map((alert) => renderAlert(alert, window))
            .join('')
            .trimEnd(),
        );
      redraw();
    },
    warn(message) {
      draw.clear();
      warn(message);
      redraw();
    },
    close: () => draw.done(),
  };
}
