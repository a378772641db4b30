import { countLocally } from '../../shared/stream/local/count.ts';
import type { PumpOptions, StreamStats } from '../../shared/stream/pump.ts';
import { readingOf } from '../../shared/stream/reading.ts';
import { windowRules } from '../../shared/stream/rules.ts';
import type { StreamWindow } from '../../shared/stream/window.ts';
import { absolute } from '../local/locations.ts';
import { languageNamer } from './language-map.ts';
import type { ValidStreamOptions } from './options.ts';
import { loadQuestions, localRequest } from './request.ts';
import { openSources } from './sources.ts';

export interface StreamHooks extends Pick<PumpOptions, 'onHealth'> {
  signal?: AbortSignal;
  warn(message: string): void;
  /** Called before the first post is read. `isLive` is false when every source is a file. */
  onStart?(isLive: boolean): void | Promise<void>;
}

/** Opens the sources that the options name, and counts them in this process. */
export async function streamLocally(
  options: ValidStreamOptions,
  onWindow: (window: StreamWindow) => Promise<void>,
  hooks: StreamHooks,
): Promise<StreamStats> {
  const rules = windowRules(options);
  const { request, questions } = await loadQuestions(options.jobFiles, hooks.warn, (ownJobs) =>
    localRequest(options, ownJobs, hooks.warn),
  );
  const present = await languageNamer(options.languageMap);
  const reading = readingOf(questions, request);
  const sources = await openSources(request, rules, reading, hooks.warn);
  const isLive = sources.some(({ isLive }) => isLive);
  const stats = await countLocally(sources, {
    ...request,
    ...hooks,
    rules,
    questions,
    output: options.output && absolute(options.output),
    present,
    onWindow,
    onReady: () => hooks.onStart?.(isLive),
  });
  // Only a whole replay has seen every record.
  if (!isLive && !options.state && !hooks.signal?.aborted) reading.checkFields();
  return stats;
}
