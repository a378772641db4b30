import { anyStorage as storage } from '../../storage/any.ts';
import { rowLimit, type Top } from '../../tally/rank.ts';
import { durationMs } from '../../text/durations.ts';
import { type PumpOptions, pump, type StreamStats } from '../pump.ts';
import type { Questions } from '../questions.ts';
import { STORED_ROWS } from '../results.ts';
import type { StreamSelection } from '../selection.ts';
import type { Source } from '../sources/source.ts';
import { type StreamWindow, topOfWindow } from '../window.ts';
import { writeWindow } from '../window-files.ts';
import { type CounterState, LocalCounter } from './counter.ts';
import { KeptWindows } from './kept-windows.ts';
import { prepareOutput } from './output.ts';
import { StateFolder, settingsOf, stateWindowFolder } from './state.ts';

export interface CountOptions extends PumpOptions, StreamSelection {
  questions: Questions;
  top: Top;
  /** An absolute folder or an `s3://` prefix for the windows' files. */
  output?: string;
  force?: boolean;
  state?: string;
  /** How long the state keeps its windows: a duration, or `all`. */
  keepWindows?: string;
  /** Changes a window before it is stored or shown. */
  present(window: StreamWindow): StreamWindow;
  onWindow(window: StreamWindow): Promise<void>;
  /** Called once the folders are ready, before the first post is read. */
  onReady(): void | Promise<void>;
}

/** Counts a stream in this process, until its sources end or the signal aborts. */
export async function countLocally(sources: readonly Source[], options: CountOptions): Promise<StreamStats> {
  const { rules, questions, top, output, keepWindows = 'all' } = options;
  const state = options.state ? new StateFolder<CounterState>(options.state, settingsOf(rules, options)) : undefined;
  let counter: LocalCounter | undefined;
  try {
    if (output && !state?.saved && output !== state?.folder) await prepareOutput(output, options.force, state?.folder);
    const keepMs = keepWindows === 'all' ? undefined : durationMs(keepWindows);
    const kept = state && new KeptWindows(stateWindowFolder(state.folder), keepMs, options.warn);
    const keptRows = Math.max(rowLimit(top), STORED_ROWS);
    const publish = async (counted: StreamWindow) => {
      const window = options.present(counted);
      if (output) await writeWindow(storage, output, window);
      await kept?.add(topOfWindow(window, 'all', keptRows));
      await options.onWindow(topOfWindow(window, top));
    };
    counter = new LocalCounter(rules, publish, state, questions, output ? 'all' : state ? keptRows : top);
    await counter.open();
    await options.onReady();
    await pump(sources, counter, options);
    return counter.position.stats;
  } finally {
    await counter?.close();
    state?.close();
  }
}
