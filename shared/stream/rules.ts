import { UsageError } from '../errors.ts';
import { durationMs } from '../text/durations.ts';

/** A pane holds the counts of one slide. Every window is merged from its panes, so their number is limited. */
const MAX_SLIDES_PER_WINDOW = 360;

/** How a stream is cut into windows. */
export interface WindowRules {
  windowMs: number;
  slideMs: number;
  /** How long a slide waits for posts that arrive out of order. */
  latenessMs: number;
  /** The count in one window from which a hashtag is an alert. */
  alertThreshold: number;
}

export const DEFAULT_RULES = { window: '30s', slide: '10s', lateness: '5s', alert: 100 } as const;

export function windowRules(given: { window: string; slide: string; lateness: string; alert: number }): WindowRules {
  const windowMs = durationMs(given.window);
  const slideMs = durationMs(given.slide);
  if (!(slideMs > 0 && windowMs >= slideMs && windowMs % slideMs === 0))
    throw new UsageError(`the window (${given.window}) must be one or more whole slides (${given.slide})`);
  if (windowMs / slideMs > MAX_SLIDES_PER_WINDOW)
    throw new UsageError(
      `the window (${given.window}) is more than ${MAX_SLIDES_PER_WINDOW} slides (${given.slide}): give a longer slide`,
    );
  return { windowMs, slideMs, latenessMs: durationMs(given.lateness), alertThreshold: given.alert };
}

export function paneStartOf(timeMs: number, { slideMs }: WindowRules): number {
  return Math.floor(timeMs / slideMs) * slideMs;
}

/** The starts of a window's panes, oldest first. */
export function panesOf(windowStartMs: number, { windowMs, slideMs }: WindowRules): number[] {
  return Array.from({ length: windowMs / slideMs }, (_, index) => windowStartMs + index * slideMs);
}

/** The starts of the windows that hold a pane, oldest first. With `looksBack`, those that are compared with them follow. */
export function windowsOf(paneStartMs: number, rules: WindowRules, looksBack = false): number[] {
  const holding = panesOf(paneStartMs + rules.slideMs - rules.windowMs, rules);
  return looksBack ? [...holding, ...holding.map((startMs) => startMs + rules.windowMs)] : holding;
}
