import type { StreamWindow } from '../../shared/stream/window.ts';

export const MAX_WINDOWS = 60;
export const MAX_ROWS = 25;

type Lists = 'hashtags' | 'languages' | 'alerts';

export interface KeptWindow extends Pick<StreamWindow, Lists | 'posts'> {
  startMs: number;
  endMs: number;
  slideMs: number;
  /** The lists' lengths before they were cut to `MAX_ROWS`. */
  totals: Record<Lists, number>;
}

/** The latest windows, oldest first, with `window` among them in place of any that has its start. */
export function withWindow(history: readonly KeptWindow[], window: StreamWindow): KeptWindow[] {
  const { posts, hashtags, languages, alerts } = window;
  const endMs = Date.parse(window.end);
  const kept: KeptWindow = {
    startMs: Date.parse(window.start),
    endMs,
    slideMs: endMs - Date.parse(window.slide.start),
    posts,
    hashtags: hashtags.slice(0, MAX_ROWS),
    languages: languages.slice(0, MAX_ROWS),
    alerts: alerts.slice(0, MAX_ROWS),
    totals: { hashtags: hashtags.length, languages: languages.length, alerts: alerts.length },
  };
  return [...history.filter(({ startMs }) => startMs !== kept.startMs), kept]
    .sort((a, b) => a.startMs - b.startMs)
    .slice(-MAX_WINDOWS);
}
