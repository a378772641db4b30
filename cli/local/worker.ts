import { parentPort } from 'node:worker_threads';
import { messageOf } from '../../shared/errors.ts';
import { MIB } from '../../shared/text/quantities.ts';
import { localHost } from './host.ts';
import { type Order, takeTasks, type WorkerMessage } from './orders.ts';

const PROGRESS_STEP_BYTES = 16 * MIB;

const send = (message: WorkerMessage) => parentPort?.postMessage(message);
let unreportedBytes = 0;

function report(): void {
  send({ type: 'progress', bytes: unreportedBytes });
  unreportedBytes = 0;
}

const host = localHost((bytes) => {
  unreportedBytes += bytes;
  if (unreportedBytes >= PROGRESS_STEP_BYTES) report();
});

parentPort?.on('message', async (order: Order) => {
  try {
    await takeTasks(host, order, () => {
      report();
      send({ type: 'done' });
    });
  } catch (error) {
    send({ type: 'failed', name: (error as Error).name, message: messageOf(error) });
  }
});
