import type { TaskStage } from '../../shared/batch/layout.ts';
import { TASK_RUNNERS } from '../../shared/batch/stages/registry.ts';
import type { Host, Plan, Task } from '../../shared/batch/types.ts';

/** One stage's work. Every thread gets the same order, and takes the next task whenever it is free. */
export interface Order {
  stage: TaskStage;
  plan: Plan;
  tasks: readonly Task[];
  /** How many of the tasks have been taken, in shared memory. */
  taken: Int32Array;
}

export type WorkerMessage =
  { type: 'progress'; bytes: number } | { type: 'done' } | { type: 'failed'; name: string; message: string };

export function newOrder(stage: TaskStage, plan: Plan, tasks: readonly Task[]): Order {
  return { stage, plan, tasks, taken: new Int32Array(new SharedArrayBuffer(4)) };
}

/** Runs tasks until none is left. `afterEach` may throw to stop early. */
export async function takeTasks(host: Host, order: Order, afterEach: () => void | Promise<void>): Promise<void> {
  const { stage, plan, tasks, taken } = order;
  for (let task = tasks[Atomics.add(taken, 0, 1)]; task; task = tasks[Atomics.add(taken, 0, 1)]) {
    await TASK_RUNNERS[stage](host, plan, task);
    await afterEach();
  }
}
