import { setImmediate } from 'node:timers/promises';
import type { Worker } from 'node:worker_threads';
import type { TaskStage } from '../../shared/batch/layout.ts';
import type { Host, Plan, Task } from '../../shared/batch/types.ts';
import { reviveError } from '../../shared/errors.ts';
import { localHost } from './host.ts';
import { newOrder, takeTasks, type WorkerMessage } from './orders.ts';
import { takeWorker } from './threads.ts';

/** Who runs the tasks. */
export interface Crew {
  /** Worker threads. Each is started when there is first a task for it. */
  threads: number;
  /** Whether this thread takes tasks too, which saves the memory and the start of one more. */
  isJoined: boolean;
  /** How this thread reads. */
  readPiece?: Host['readPiece'];
}

/** How long this thread works before signals and the other threads' messages get a turn. */
const MAX_BUSY_MS = 30;

/** Runs each stage's tasks. */
export class Pool {
  private readonly workers: Worker[] = [];
  /** Aborted at the first failure, and when the pool is closed. */
  private readonly stopper = new AbortController();
  private readonly host: Host;
  private ownWork: Promise<unknown> = Promise.resolve();
  private pausedMs = Date.now();
  private onDone = () => {};

  constructor(
    private readonly crew: Crew,
    private readonly onProgress: (bytes: number) => void,
  ) {
    this.host = { ...localHost(onProgress), pause: () => this.pause(), readPiece: crew.readPiece };
  }

  async runAll(stage: TaskStage, plan: Plan, tasks: readonly Task[], signal?: AbortSignal): Promise<void> {
    const stopped = this.stopper.signal;
    const stop = () => this.stopper.abort(signal?.reason);
    signal?.throwIfAborted();
    stopped.throwIfAborted();
    if (tasks.length === 0) return;
    const { threads, isJoined } = this.crew;
    const order = newOrder(stage, plan, tasks);
    const callWorkers = () => {
      const wanted = Math.min(threads, tasks.length - Number(isJoined));
      while (this.workers.length < wanted) this.startWorker().postMessage(order);
    };
    // Combining is often over before a new thread would be ready.
    const timer = isJoined && stage !== 'map' ? setTimeout(callWorkers, MAX_BUSY_MS) : undefined;
    signal?.addEventListener('abort', stop);
    await new Promise<void>((resolve, reject) => {
      let left = tasks.length;
      this.onDone = () => {
        if (--left === 0) resolve();
      };
      stopped.onabort = () => reject(stopped.reason);
      for (const worker of this.workers) worker.postMessage(order);
      if (!timer) callWorkers();
      if (!isJoined) return;
      this.ownWork = takeTasks(this.host, order, () => {
        this.onDone();
        return this.pause();
      }).catch((error) => this.stopper.abort(error));
    }).finally(() => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', stop);
    });
  }

  async close(): Promise<void> {
    this.stopper.abort();
    await Promise.all([this.ownWork, ...this.workers.map((worker) => worker.terminate())]);
  }

  /** File reads are synchronous, so nothing else would get a turn until a stage ends. */
  private async pause(): Promise<void> {
    if (Date.now() - this.pausedMs >= MAX_BUSY_MS) {
      await setImmediate();
      this.pausedMs = Date.now();
    }
    // Not the reason itself: with `skipUnreadable`, another task's `InputError` would pass for a fault of this file.
    if (this.stopper.signal.aborted) throw new Error('the run has stopped');
  }

  private startWorker(): Worker {
    const worker = takeWorker();
    const fail = (error: unknown) => this.stopper.abort(error);
    worker.on('message', (message: WorkerMessage) => {
      if (message.type === 'progress') this.onProgress(message.bytes);
      else if (message.type === 'done') this.onDone();
      else fail(reviveError(message.name, message.message));
    });
    worker.on('error', fail);
    worker.on('exit', () => fail(new Error('a worker thread stopped before its task was done')));
    this.workers.push(worker);
    return worker;
  }
}
