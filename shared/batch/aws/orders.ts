import { readJson, writeJson, writeObject } from '../../storage/objects.ts';
import type { Storage } from '../../storage/storage.ts';
import { type PublishingStage, workLayout } from '../layout.ts';
import type { Plan, Task } from '../types.ts';

// What a task is to do can be far larger than a state may be. So a stage's orders are lines of one object, and its
// manifest says only where each line is.

export async function saveOrders(storage: Storage, plan: Plan, stage: PublishingStage, orders: readonly unknown[]) {
  const layout = workLayout(plan.work);
  const tasks: Task[] = [];
  await writeObject(storage, layout.orders(stage), async (writer) => {
    for (const [index, order] of orders.entries()) {
      const line = Buffer.from(`${JSON.stringify(order)}\n`);
      const start = tasks.at(-1)?.end ?? 0;
      tasks.push({ index, start, end: start + line.length });
      await writer.write(line);
    }
  });
  await writeJson(storage, layout.manifest(stage), tasks);
}

export function loadOrder<T>(storage: Storage, plan: Plan, stage: PublishingStage, { start, end }: Task): Promise<T> {
  return readJson(storage, workLayout(plan.work).orders(stage), { start, end });
}
