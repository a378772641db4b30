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

/** A thread that executes one task at a time. */
interface Executor {
  execute(order: WorkerOrder): Promise<unknown>;
  stop(): Promise<unknown>;
}

type OnProgress = (bytes: number) => void;

function threadExecutor(onProgress: OnProgress): Executor {
  // The build puts worker.cjs beside every file that can hold this code.
  // A caller's own flags, such as --input-type, are not meant for it.
  const worker = new Worker(new URL('./worker.cjs', import.meta.url), { execArgv: [] });
  let current: { resolve(value?: unknown): void; reject(error: unknown): void } | undefined;
  let fatalError: unknown;
  const fail = (error: unknown) => {
    fatalError ??= error;
    current?.reject(fatalError);
  };
  worker.on('message', (message: WorkerMessage) => {
    if (message.type === 'progress') onProgress(message.bytes);
    else if (message.type === 'done') current?.resolve();
    else current?.reject(reviveError(message.name, message.message));
  });
  worker.on('error', fail);
  worker.on('exit', () => fail(new Error('a worker thread stopped before its task was done')));
  return {
    execute: (order) =>
      new Promise((resolve, reject) => {
        current = { resolve, reject };
        if (fatalError) reject(fatalError);
        else worker.postMessage(order);
      }),
    stop: () => worker.terminate(),
  };
}

function inlineExecutor(onProgress: OnProgress): Executor {
  const host = localHost(onProgress);
  let running: Promise<unknown> = Promise.resolve();
  return {
    execute({ stage, plan, task }) {
      // File reads are synchronous, so signals get their turn between tasks.
      running = setImmediate().then(() => TASK_RUNNERS[stage](host, plan, task));
      return running;
    },
    stop: () => running.catch(() => {}),
  };
}

/** Runs each stage's tasks on worker threads or, with none, on this one. */
export class Pool {
  private readonly executors: Executor[];
  private isClosed = false;

  constructor(threads: number, onProgress: OnProgress) {
    this.executors =
      threads === 0 ? [inlineExecutor(onProgress)] : Array.from({ length: threads }, () => threadExecutor(onProgress));
  }

  async runAll(stage: TaskStage, plan: Plan, tasks: readonly Task[], signal?: AbortSignal): Promise<void> {
    signal?.throwIfAborted();
    const queue = tasks.values();
    const stop = () => void this.close();
    signal?.addEventListener('abort', stop);
    try {
      await Promise.all(
        this.executors.map(async (executor) => {
          for (const task of queue) if (!this.isClosed) await executor.execute({ stage, plan, task });
        }),
      );
    } finally {
      signal?.removeEventListener('abort', stop);
      signal?.throwIfAborted();
    }
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all(this.executors.map((executor) => executor.stop()));
  }
}
