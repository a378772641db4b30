import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import type { TaskStage } from '../../shared/batch/layout.ts';
import { TASK_RUNNERS } from '../../shared/batch/stages/registry.ts';
import type { Plan, Task } from '../../shared/batch/types.ts';
import { reviveError } from '../../shared/errors.ts';
import { localHost } from './host.ts';

export interface WorkerOrder {
  stage: TaskStage;
  plan: Plan;
  task: Task;
}

export type WorkerMessage =
  { type: 'progress'; bytes: number } | { type: 'done' } | { type: 'failed'; name: string; message: string };

/** Runs one task at a time. */
interface Runner {
  run(order: WorkerOrder): Promise<unknown>;
  stop(): Promise<unknown>;
}

type OnProgress = (bytes: number) => void;

function threadRunner(onProgress: OnProgress): Runner {
  // The build puts worker.cjs beside every file that can hold this code.
  // A caller's own flags, such as --input-type, are not meant for it.
  const worker = new Worker(new URL('./worker.cjs', import.meta.url), { execArgv: [] });
  let current: { resolve(value?: unknown): void; reject(error: unknown): void } | undefined;
  let death: unknown;
  const die = (error: unknown) => {
    death ??= error;
    current?.reject(death);
  };
  worker.on('message', (message: WorkerMessage) => {
    if (message.type === 'progress') onProgress(message.bytes);
    else if (message.type === 'done') current?.resolve();
    else current?.reject(reviveError(message.name, message.message));
  });
  worker.on('error', die);
  worker.on('exit', () => die(new Error('a worker thread stopped before its task was done')));
  return {
    run: (order) =>
      new Promise((resolve, reject) => {
        current = { resolve, reject };
        if (death) reject(death);
        else worker.postMessage(order);
      }),
    stop: () => worker.terminate(),
  };
}

function inlineRunner(onProgress: OnProgress): Runner {
  const host = localHost(onProgress);
  let running: Promise<unknown> = Promise.resolve();
  return {
    run({ stage, plan, task }) {
      // File reads are synchronous, so signals get their turn between tasks.
      running = setImmediate().then(() => TASK_RUNNERS[stage](host, plan, task));
      return running;
    },
    stop: () => running.catch(() => {}),
  };
}

/** Runs each stage's tasks on worker threads or, with none, on this one. */
export class Pool {
  private readonly runners: Runner[];
  private isClosed = false;

  constructor(threads: number, onProgress: OnProgress) {
    this.runners =
      threads === 0 ? [inlineRunner(onProgress)] : Array.from({ length: threads }, () => threadRunner(onProgress));
  }

  async runAll(stage: TaskStage, plan: Plan, tasks: readonly Task[], signal?: AbortSignal): Promise<void> {
    signal?.throwIfAborted();
    const queue = tasks.values();
    const stop = () => void this.close();
    signal?.addEventListener('abort', stop);
    try {
      await Promise.all(
        this.runners.map(async (runner) => {
          for (const task of queue) if (!this.isClosed) await runner.run({ stage, plan, task });
        }),
      );
    } finally {
      signal?.removeEventListener('abort', stop);
      signal?.throwIfAborted();
    }
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all(this.runners.map((runner) => runner.stop()));
  }
}
