import type { StreamWindow } from '../../shared/stream/window.ts';
import { alertsIn, rankingsIn, type ShownAlert, type ShownRanking } from './rankings.ts';

/** How many windows the trend and the list of alerts look back over. */
export const MAX_WINDOWS = 60;
/** How many windows a viewer can move back through. */
export const MAX_KEPT_WINDOWS = 10_000;
export const MAX_ROWS = 25;

/** With `--group` there is a ranking for each value. */
export const MAX_RANKINGS = 24;
/** There are so many windows that each keeps less of its jobs. */
const MAX_JOB_ROWS = 10;

type Lists = 'hashtags' | 'languages' | 'alerts' | 'rankings';

export interface KeptWindow extends Pick<StreamWindow, 'hashtags' | 'languages' | 'posts' | 'unranked'> {
  alerts: ShownAlert[];
  rankings: ShownRanking[];
  startMs: number;
  endMs: number;
  slideMs: number;
  /** The posts in its last slide. */
  newPosts: number;
  /** The lists' lengths before they were cut to a few rows. */
  totals: Record<Lists, number>;
}

function keep(window: StreamWindow): KeptWindow {
  const { start, end, slide, posts, unranked, hashtags, languages } = window;
  const [alerts, rankings] = [alertsIn(window), rankingsIn(window)];
  return {
    startMs: Date.parse(start),
    endMs: Date.parse(end),
    slideMs: Date.parse(end) - Date.parse(slide.start),
    posts,
    unranked,
    rankings: rankings
      .slice(0, MAX_RANKINGS)
      .map((ranking) => ({ ...ranking, bars: ranking.bars.slice(0, MAX_JOB_ROWS) })),
    newPosts: slide.posts,
    hashtags: hashtags.slice(0, MAX_ROWS),
    languages: languages.slice(0, MAX_ROWS),
    alerts: alerts.slice(0, MAX_ROWS),
    totals: {
      hashtags: hashtags.length,
      languages: languages.length,
      alerts: alerts.length,
      rankings: rankings.length,
    },
  };
}

/** The latest windows, numbered from 0 in order of time. A window keeps its number when older ones are dropped. */
export class History {
  private readonly windows: KeptWindow[] = [];
  /** The number of the oldest window that is still kept. */
  first = 0;

  get last(): number {
    return this.first + this.windows.length - 1;
  }

  /** The windows after this one hold no new post. They only lose old ones, as at the end of a replay. */
  get lastWithNewPosts(): number {
    const index = this.windows.findLastIndex(({ newPosts }) => newPosts > 0);
    return index < 0 ? this.last : this.first + index;
  }

  /** A window replaces an earlier one with the same start. */
  add(window: StreamWindow): void {
    const kept = keep(window);
    const index = this.windows.findLastIndex(({ startMs }) => startMs < kept.startMs) + 1;
    this.windows.splice(index, this.windows[index]?.startMs === kept.startMs ? 1 : 0, kept);
    if (this.windows.length <= MAX_KEPT_WINDOWS) return;
    this.windows.shift();
    this.first++;
  }

  /** A window and those before it, oldest first. */
  upTo(number: number): KeptWindow[] {
    const end = number - this.first + 1;
    return this.windows.slice(Math.max(0, end - MAX_WINDOWS), end);
  }
}
