import pMap from 'p-map';
import { readJson, writeJson, writeObject } from '../../storage/objects.ts';
import type { Storage } from '../../storage/storage.ts';
import { type PublishingStage, receiptLocation, workLayout } from '../layout.ts';
import { READ_CONCURRENCY } from '../partials/receipt.ts';
import type { Host, Plan, Task, Usage } from '../types.ts';
import { sumUsage } from '../usage.ts';

/**
 * What the tasks of a publishing stage are to do, and what they did. Either can be far larger than a state may be.
 * So the orders are lines of one object, the manifest says only where each line is, and each task stores its outcome.
 */
export class StageOrders<Order, Outcome> {
  constructor(private readonly stage: PublishingStage) {}

  async save(storage: Storage, { work }: Plan, orders: readonly Order[]): Promise<void> {
    const tasks: Task[] = [];
    await writeObject(storage, workLayout(work).orders(this.stage), async (writer) => {
      for (const [index, order] of orders.entries()) {
        const line = Buffer.from(`${JSON.stringify(order)}\n`);
        const start = tasks.at(-1)?.end ?? 0;
        tasks.push({ index, start, end: start + line.length });
        await writer.write(line);
      }
    });
    await writeJson(storage, workLayout(work).manifest(this.stage), tasks);
  }

  /** Gives `perform` a task's order and a place for its data, and stores what it returns. */
  async carryOut(host: Host, { work }: Plan, task: Task, perform: (order: Order, output: string) => Promise<Outcome>) {
    const layout = workLayout(work);
    const output = layout.published(this.stage, task.index);
    const order = await readJson<Order>(host.storage, layout.orders(this.stage), { start: task.start, end: task.end });
    await writeJson(host.storage, receiptLocation(output), {
      outcome: await perform(order, output),
      usage: host.usage?.(),
    });
  }

  /** In the order of the tasks. Fails unless every task has stored one. */
  async outcomes(storage: Storage, { work }: Plan): Promise<{ outcomes: Outcome[]; usage?: Usage }> {
    const layout = workLayout(work);
    const load = ({ index }: Task) =>
      readJson<{ outcome: Outcome; usage?: Usage }>(storage, receiptLocation(layout.published(this.stage, index)));
    const tasks = await readJson<Task[]>(storage, layout.manifest(this.stage));
    const receipts = await pMap(tasks, load, { concurrency: READ_CONCURRENCY });
    return { outcomes: receipts.map(({ outcome }) => outcome), usage: sumUsage(receipts.map(({ usage }) => usage)) };
  }
}
