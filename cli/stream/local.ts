import { countLocally } from '../../shared/stream/local/count.ts';
import type { StreamStats } from '../../shared/stream/pump.ts';
import { windowRules } from '../../shared/stream/rules.ts';
import { type StreamWindow, topOfWindow } from '../../shared/stream/window.ts';
import { absolute } from '../local/locations.ts';
import { languageNamer } from './language-map.ts';
import type { ValidStreamOptions } from './options.ts';
import { openSources } from './sources.ts';

export interface StreamHooks {
  signal?: AbortSignal;
  warn(message: string): void;
  /** Called before the first post is read. `isLive` is false when every source is a file. */
  onStart?(isLive: boolean): void;
}

/** Opens the sources that the options name, and counts them in this process. */
export async function streamLocally(
  options: ValidStreamOptions,
  onWindow: (window: StreamWindow) => Promise<void>,
  hooks: StreamHooks,
): Promise<StreamStats> {
  const rules = windowRules(options);
  const present = await languageNamer(options.languageMap);
  const sources = await openSources(options, rules, hooks.warn);
  return countLocally(sources, {
    ...options,
    ...hooks,
    rules,
    output: options.output && absolute(options.output),
    present,
    onWindow: (window) => onWindow(topOfWindow(window, options.top)),
    onReady: () => hooks.onStart?.(sources.some(({ isLive }) => isLive)),
  });
}
