import type { StreamWindow } from '../../shared/stream/window.ts';
import { formatCount, plural } from '../../shared/text/quantities.ts';
import { alertsIn } from '../live/rankings.ts';
import { formatSpan } from '../live/times.ts';
import { print, printable, styled, warn } from '../terminal/text.ts';
import type { Display } from './display.ts';
import { renderWindow, renderWithoutAlerts } from './render.ts';

/** A replay with more windows than this would scroll past unread. */
const MAX_PRINTED_WINDOWS = 12;
const MAX_NAMED_ALERTS = 5;

const ADVICE = `To rank an archive by period, use "tallybird run FILE --by hour" (or minute, day, week, month).
To see every window, add --serve or --json, or pipe this command into less.`;

/** What a terminal shows of a replay at full speed: its few windows, or a summary of its many. */
export class ReplaySummary {
  private readonly firstWindows: StreamWindow[] = [];
  private count = 0;
  private lastEnd = '';
  private busiest: StreamWindow | undefined;
  private readonly alertPeaks = new Map<string, number>();

  add(window: StreamWindow): void {
    if (this.count++ < MAX_PRINTED_WINDOWS) this.firstWindows.push(window);
    this.lastEnd = window.end;
    if (window.posts > (this.busiest?.posts ?? 0)) this.busiest = window;
    for (const { label, count } of alertsIn(window))
      this.alertPeaks.set(label, Math.max(count, this.alertPeaks.get(label) ?? 0));
  }

  render(): string {
    const { firstWindows, count } = this;
    if (count <= MAX_PRINTED_WINDOWS) return firstWindows.map((window) => `${renderWindow(window)}\n`).join('');
    const span = formatSpan(Date.parse(firstWindows[0]!.start), Date.parse(this.lastEnd));
    const busiest = renderWithoutAlerts(this.busiest!);
    const heading = `Replayed ${formatCount(count)} windows, ${span}. The busiest was:`;
    return `${heading}\n\n${busiest}\n${this.renderAlerts()}\n\n${styled('dim', ADVICE)}\n`;
  }

  private renderAlerts(): string {
    const peaks = [...this.alertPeaks].sort(([, a], [, b]) => b - a);
    if (peaks.length === 0) return 'No hashtag reached the threshold for an alert.';
    const named = peaks.slice(0, MAX_NAMED_ALERTS).map(([tag, peak]) => `${printable(tag)} (${formatCount(peak)})`);
    return `${plural(peaks.length, 'hashtag')} raised an alert. The highest counts in a window: ${named.join(', ')}`;
  }
}

export function summarisingDisplay(): Display {
  const summary = new ReplaySummary();
  // A terminal that has closed is no reason to fail a replay that is counted and saved.
  return { show: async (window) => summary.add(window), warn, close: () => print(summary.render()).catch(() => {}) };
}
