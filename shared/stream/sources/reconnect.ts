import { setTimeout as sleep } from 'node:timers/promises';
import { BusyError, InputError, isPermanent, messageOf } from '../../errors.ts';
import { formatDuration } from '../../text/durations.ts';
import type { Following, PostReading } from './source.ts';

/** A server that never answered is more likely a typing error than an outage. */
const MAX_FIRST_ATTEMPTS = 4;
const MAX_BACK_OFF_FACTOR = 60;

export interface NetworkOptions {
  reading: PostReading;
  /** Mastodon's access token. */
  token?: string;
  /** Where a user should put one. Default: the environment variable. */
  tokenPlace?: string;
  /** A connection that sends nothing for this long is taken for dead. */
  silenceMs?: number;
  /** The first wait before reconnecting. It doubles up to 60 times this. */
  backOffMs?: number;
  pollMs?: number;
  /** A server that sends no post for this long earns a warning. */
  quietMs?: number;
  /** Fails after a few attempts to connect, even if a saved cursor shows that the server once worked. */
  failsFast?: boolean;
}

/** The address answers, and not with posts. That is a typing error at first, and an outage once the server has worked. */
export class NotServedError extends InputError {
  constructor(
    address: string,
    readonly status: number,
    advice: string,
  ) {
    super(`${address}: answered ${status}${advice}`);
  }
}

export interface Connection {
  /** Aborts when the stream stops or the server has been silent for too long. */
  signal: AbortSignal;
  /** Call whenever the server sends something. */
  heard(): void;
  /** Waits, without taking the server's silence meanwhile for a fault. */
  rest(ms: number): Promise<void>;
}

/** Connects again, with back-off, whenever `connect` ends or meets a passing fault. */
export async function keepConnected(
  name: string,
  { silenceMs = 45_000, backOffMs = 500, failsFast }: NetworkOptions,
  { signal, warn, onHealth, cursor }: Following,
  connect: (connection: Connection) => Promise<void>,
): Promise<void> {
  let hasAnswered = cursor !== undefined && !failsFast;
  for (let failures = 0; ; failures++) {
    const startedMs = Date.now();
    const attempt = new AbortController();
    const stop = () => attempt.abort();
    const silence = new Error(`silent for ${formatDuration(silenceMs)}`);
    let isResting = false;
    let isUp = false;
    const watchdog = setTimeout(() => isResting || attempt.abort(silence), silenceMs);
    const heard = () => {
      if (!isUp) onHealth?.(name);
      isUp = true;
      hasAnswered = true;
      watchdog.refresh();
    };
    const rest = async (ms: number) => {
      isResting = true;
      await sleep(ms, undefined, { signal: attempt.signal });
      isResting = false;
      watchdog.refresh();
    };
    let fault: unknown = new Error('the server closed the connection');
    signal.addEventListener('abort', stop);
    try {
      await connect({ signal: attempt.signal, heard, rest });
    } catch (error) {
      if (error instanceof NotServedError && (hasAnswered || cursor !== undefined)) fault = `answered ${error.status}`;
      else if (isPermanent(error)) throw error;
      else fault = attempt.signal.reason ?? (error as Error).cause ?? error;
    } finally {
      clearTimeout(watchdog);
      signal.removeEventListener('abort', stop);
      stop();
    }
    signal.throwIfAborted();
    if (!hasAnswered && failures + 1 >= MAX_FIRST_ATTEMPTS)
      throw new InputError(`${name}: cannot connect: ${messageOf(fault)}`);
    if (hasAnswered && Date.now() - startedMs > 20 * backOffMs) failures = 0;
    const backOff = backOffMs * Math.min(2 ** failures, MAX_BACK_OFF_FACTOR) * (0.5 + Math.random() / 2);
    const waitMs = Math.max(backOff, fault instanceof BusyError ? fault.waitMs : 0);
    onHealth?.(name, messageOf(fault));
    warn(`${name}: ${messageOf(fault)}; reconnecting in ${(waitMs / 1000).toFixed(1)} s`);
    await sleep(waitMs, undefined, { signal });
  }
}
