import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { PEAK_BYTES } from './peak.ts';

const RUNTIME = `${PEAK_BYTES}
const { handler } = await import(process.argv[1]);
const realNow = Date.now;
process.on('message', async ({ nowMs, ...event }) => {
  const aheadMs = nowMs ? nowMs - realNow() : 0;
  Date.now = () => realNow() + aheadMs;
  const before = process.cpuUsage();
  const error = await handler(event, { getRemainingTimeInMillis: () => 900000 }).then(() => '', ({ stack }) => stack);
  const { user, system } = process.cpuUsage(before);
  process.send({ error, cpuSeconds: (user + system) / 1e6, peakMb: Math.round(peakBytes() / 1e6) });
});`;

/** A built handler in a process of its own, which stays warm between calls. */
export function startLambda(name: string, env: Record<string, string>) {
  const args = ['--input-type=module', '-e', RUNTIME, `./dist/lambda/${name}/index.mjs`];
  const child = spawn(process.execPath, args, { env, stdio: ['ignore', 'ignore', 'ignore', 'ipc'] });
  const died = once(child, 'exit').then(() => [{ error: 'its process ended' }]);
  return {
    /** The CPU time is that of all threads. An event's `nowMs` sets the handler's clock. */
    async invoke(event: object): Promise<{ cpuSeconds: number; peakMb: number }> {
      child.send(event);
      const [{ error, ...used }] = await Promise.race([once(child, 'message'), died]);
      if (error) throw new Error(`${name} failed: ${error}`);
      return used;
    },
    stop: () => child.kill(),
  };
}
