import * as v from 'valibot';
import { UsageError } from '../../shared/errors.ts';
import { readingOptionEntries } from '../../shared/input/options.ts';
import { options } from '../../shared/options/declare.ts';
import { files, number, positiveInteger, rowLimit, text, toggle } from '../../shared/options/kinds.ts';
import { streamRequestEntries } from '../../shared/stream/options.ts';
import { DEFAULT_RULES } from '../../shared/stream/rules.ts';
import { duration, durationMs } from '../../shared/text/durations.ts';
import { parseOrRefuse } from '../../shared/text/schema.ts';

const SOURCES = 'must list at least one file, folder, address or -';
const KEEP = 'must be a duration such as 12h or 7d, or "all"';

const folder = { ...text('must be a path'), argument: 'folder' };
const span = { schema: duration, argument: 'duration' };

export const languageMap = {
  kind: { ...folder, argument: 'file' },
  help: 'name languages by a table of tab-separated codes and names',
};

export const streamEntries = {
  sources: v.pipe(v.array(text(SOURCES).schema, SOURCES), v.nonEmpty(SOURCES)),
  ...options('Options', {
    window: { kind: span, default: DEFAULT_RULES.window, help: 'how far back each window looks' },
    slide: { kind: span, default: DEFAULT_RULES.slide, help: 'how often a window closes' },
    lateness: { kind: span, default: DEFAULT_RULES.lateness, help: 'how long to wait for posts out of order' },
    alert: { kind: positiveInteger(), default: DEFAULT_RULES.alert, help: 'alert at this count in a window' },
    speed: {
      kind: number('must be a number above 0', (speed) => speed > 0 && speed < Infinity),
      argument: 'factor',
      help: 'pace a replay: 1 is real time, 60 a minute a second (default: at once)',
    },
    state: { kind: folder, help: 'keep the totals and the cursor here, and resume from them' },
    keepWindows: {
      kind: text(KEEP, (given) => given === 'all' || durationMs(given) >= 0),
      argument: 'duration',
      help: 'remove older windows from the state, such as 7d (default: all are kept)',
    },
  }),
  ...options('Output', {
    top: { kind: rowLimit, default: 10, help: 'rows per ranking' },
    output: { kind: folder, flag: '--out', help: "write each window's whole rankings to a folder or s3:// prefix" },
    force: { kind: toggle, help: 'replace the windows in an occupied --out folder' },
    languageMap,
  }),
  ...options('What is ranked', {
    jobFiles: { kind: files, flag: '--job-file', help: 'also run your own job in each window; repeatable' },
  }),
  ...streamRequestEntries,
  ...readingOptionEntries,
};
const schema = v.strictObject(streamEntries);

/** The flags of `tallybird stream`. */
export type StreamOptions = v.InferInput<typeof schema>;
export type ValidStreamOptions = v.InferOutput<typeof schema>;

export function parseStreamOptions(given: unknown): ValidStreamOptions {
  const valid = parseOrRefuse(schema, given, 'stream options');
  if (valid.keepWindows && !valid.state) throw new UsageError('--keep-windows needs --state');
  return valid;
}
