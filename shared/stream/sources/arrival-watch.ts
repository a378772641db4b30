import { formatDuration } from '../../text/durations.ts';
import type { NetworkOptions } from './reconnect.ts';
import type { Following } from './source.ts';

export const QUIET_MS = 300_000;
const DELETES_BEFORE_WARNING = 10;

/** Warns when a connection looks healthy and brings no posts, as when a server has switched its timeline off. */
export class ArrivalWatch {
  private readonly timer: NodeJS.Timeout;
  private deletes = 0;

  constructor(
    private readonly name: string,
    private readonly remedy: string,
    { quietMs = QUIET_MS }: NetworkOptions,
    private readonly following: Following,
  ) {
    this.timer = setTimeout(() => this.warn(`has sent no post for ${formatDuration(quietMs)}`), quietMs);
  }

  /** Each post restarts the timer, so every long pause gets one warning. */
  post(): void {
    this.deletes = Infinity;
    this.timer.refresh();
  }

  delete(): void {
    if (++this.deletes === DELETES_BEFORE_WARNING) this.warn('has sent only deletes so far');
  }

  stop(): void {
    clearTimeout(this.timer);
  }

  private warn(symptom: string): void {
    this.following.warn(`${this.name}: ${symptom}; ${this.remedy}`);
  }
}
