import { UsageError } from '../../shared/errors.ts';
import { anyStorage as storage } from '../../shared/storage/any.ts';
import { isOccupied } from '../../shared/storage/objects.ts';
import { type CounterState, LocalCounter } from '../../shared/stream/local/counter.ts';
import { StateFolder, settingsOf, stateWindowFolder } from '../../shared/stream/local/state.ts';
import { pump, type StreamStats } from '../../shared/stream/pump.ts';
import { windowRules } from '../../shared/stream/rules.ts';
import { type StreamWindow, topOfWindow } from '../../shared/stream/window.ts';
import { listWindows, writeWindow } from '../../shared/stream/window-files.ts';
import { absolute } from '../local/locations.ts';
import { languageNamer } from './language-map.ts';
import type { ValidStreamOptions } from './options.ts';
import { openSources } from './sources.ts';

export interface StreamHooks {
  signal?: AbortSignal;
  warn(message: string): void;
  /** `isLive` unless files are all that there is. */
  onStart?(isLive: boolean): void;
}

async function claimOutput(folder: string, force: boolean | undefined): Promise<void> {
  if (await storage.stat(folder)) throw new UsageError(`${folder}: is a file, and --out takes a folder`);
  if (!force && (await isOccupied(storage, folder)))
    throw new UsageError(`${folder}: is not empty; --force replaces the windows in it`);
  for (const location of await listWindows(storage, folder)) await storage.remove(location);
}

/** Counts a stream in this process, until its sources end or the signal aborts. */
export async function streamLocally(
  options: ValidStreamOptions,
  onWindow: (window: StreamWindow) => Promise<void>,
  hooks: StreamHooks,
): Promise<StreamStats> {
  const { languages } = options;
  const rules = windowRules(options);
  const named = await languageNamer(options.languageMap);
  const sources = await openSources(options, rules, hooks.warn);
  const output = options.output && absolute(options.output);
  const state = options.state ? new StateFolder<CounterState>(options.state, settingsOf(rules, languages)) : undefined;
  try {
    if (output && !state?.saved && output !== state?.folder) await claimOutput(output, options.force);
    const folders = [output, state && stateWindowFolder(state.folder)];
    const publish = async (counted: StreamWindow) => {
      const window = named(counted);
      for (const folder of folders) if (folder) await writeWindow(storage, folder, window);
      await onWindow(topOfWindow(window, options.top));
    };
    const counter = new LocalCounter(rules, publish, state);
    hooks.onStart?.(sources.some(({ isLive }) => isLive));
    await pump(sources, counter, { ...hooks, rules, languages });
    return counter.position.stats;
  } finally {
    state?.close();
  }
}
