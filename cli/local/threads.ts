import { statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import type { Worker } from 'node:worker_threads';

/** A split is no smaller, so an input has work for one thread in so many bytes. */
export const MIN_SPLIT_BYTES = 8 * 2 ** 20;
/** Records die young, so V8's default of 48 would take memory and save no time. */
const YOUNG_OBJECTS_MB = 3;

/** Such a file is seldom cut, and so is work for one thread. */
const READ_WHOLE = /\.(?:gz|xz|zst)$/;

const EARLY = Symbol.for('tallybird.startedEarly');
/** The launcher and the program each have a copy of this module, and share the list. */
const startedEarly: Worker[] = Reflect.get(globalThis, EARLY) ?? [];
Reflect.set(globalThis, EARLY, startedEarly);

function newWorker(): Worker {
  // A small run has no use for this module, which is slow to load.
  const { Worker } = process.getBuiltinModule('node:worker_threads');
  // The build puts worker.cjs beside every file that can hold this code.
  // A caller's own flags, such as --input-type, are not meant for it.
  return new Worker(new URL('./worker.cjs', import.meta.url), {
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: YOUNG_OBJECTS_MB },
  });
}

function sizeOf(path: string): number {
  try {
    return statSync(path).size;
  } catch {
    return 0;
  }
}

/** How many more threads a command line will need, as far as its words can tell before they are parsed. */
export function threadsForeseen([command, ...args]: readonly string[], cores = availableParallelism()): number {
  if (command !== 'run' || args.some((arg) => /^--(?:workers|cloud|cache)/.test(arg))) return 0;
  const bytesOf = (arg: string) => Math.min(sizeOf(arg), READ_WHOLE.test(arg) ? MIN_SPLIT_BYTES : Infinity);
  const bytes = args.slice(0, 20).reduce((sum, arg) => sum + bytesOf(arg), 0);
  return Math.max(0, Math.min(cores, Math.floor(bytes / MIN_SPLIT_BYTES)) - 1);
}

/** A thread takes as long to start as the command does, so the two overlap. One that is never taken is harmless. */
export function startEarly(count: number): void {
  while (startedEarly.length < count) {
    const worker = newWorker().on('error', () => {});
    worker.unref();
    startedEarly.push(worker);
  }
}

export function takeWorker(): Worker {
  const early = startedEarly.pop();
  // One that failed has no id. A new one fails in the same way, and then somebody listens.
  if (!early || early.threadId < 0) return newWorker();
  early.ref();
  return early;
}
