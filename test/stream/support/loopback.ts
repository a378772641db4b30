import { once } from 'node:events';
import { onTestFinished, vi } from 'vitest';

export const until = (check) => vi.waitFor(check, { timeout: 60_000, interval: 20 });

/** Serves on loopback until the test ends. */
export async function listening(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.closeAllConnections();
    server.close(() => {});
  });
  return `http://127.0.0.1:${server.address().port}`;
}
