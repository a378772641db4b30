import { UsageError } from '../../shared/errors.ts';
import { anyStorage as storage } from '../../shared/storage/any.ts';
import { asFolder } from '../../shared/storage/location.ts';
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
  /** Called before the first post is read. `isLive` is false when every source is a file. */
  onStart?(isLive: boolean): void;
}

async function holdsMoreThanState(folder: string, stateFolder: string | undefined): Promise<boolean> {
  const innerState = stateFolder?.startsWith(asFolder(folder)) ? asFolder(stateFolder) : undefined;
  for await (const { location } of storage.list(folder))
    if (!innerState || !location.startsWith(innerState)) return true;
  return false;
}

/** Makes sure that `--out` is empty or may be replaced, and removes the windows of an earlier stream from it. */
async function prepareOutput(folder: string, force: boolean | undefined, stateFolder?: string): Promise<void> {
  if (await storage.stat(folder)) throw new UsageError(`${folder}: is a file, and --out takes a folder`);
  if (!force && (await holdsMoreThanState(folder, stateFolder)))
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
    if (output && !state?.saved && output !== state?.folder) await prepareOutput(output, options.force, state?.folder);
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
