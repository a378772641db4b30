import { setTimeout as sleep } from 'node:timers/promises';
import { BusyError, InputError, messageOf } from '../../../errors.ts';
import type { CompactPost } from '../../post.ts';
import { type NetworkOptions, NotServedError } from '../reconnect.ts';
import { type Following, readMessage } from '../source.ts';
import { type MastodonClient, PAGE_POSTS } from './client.ts';
import { type Gap, isAbove, type Ledger } from './ledger.ts';

/** With more gaps than this, they open faster than the rate limit lets them be filled. */
const MAX_GAPS = 50;
/** A gap is given up after this many failed requests in a row. The waits between them add up to four minutes. */
const MAX_FAILURES = 10;

function spanOf({ fromMs, toMs }: Pick<Gap, 'fromMs' | 'toMs'>): string {
  return `posts from ${new Date(fromMs).toISOString()} to ${new Date(toMs).toISOString()}`;
}

/** Pages through a timeline, to poll it or to fetch what the stream missed. */
export class Timeline {
  constructor(
    private readonly url: URL | undefined,
    private readonly client: MastodonClient,
    private readonly ledger: Ledger,
    private readonly options: NetworkOptions,
    private readonly following: Following,
  ) {}

  get exists(): boolean {
    return this.url !== undefined;
  }

  /** Counts the page after the cursor, or the latest page if there is none. Returns how many statuses it held. */
  async readNext(signal: AbortSignal): Promise<number> {
    const afterId = this.ledger.cursor?.id;
    const length = await this.readPage(afterId, signal);
    // A server that ignores `min_id` would be asked for the same page for ever.
    return afterId && this.ledger.cursor?.id !== afterId ? length : 0;
  }

  /** Reads one page for a stream that is being polled. Returns whether more posts are waiting. */
  async poll(signal: AbortSignal): Promise<boolean> {
    if (this.ledger.gaps.length === 0) return (await this.readNext(signal)) >= PAGE_POSTS;
    await this.fillOldestGap(signal);
    return true;
  }

  /** Fills the gaps as fast as the rate limit allows. A fault here is no reason to leave a healthy stream. */
  async fillGaps(signal: AbortSignal): Promise<void> {
    const { backOffMs = 500 } = this.options;
    let hasWarned = false;
    for (let failures = 0; this.ledger.gaps[0]; ) {
      const gap = this.ledger.gaps[0];
      if (this.ledger.gaps.length > MAX_GAPS) {
        await this.giveUp('the rate limit is too low to fetch them');
        continue;
      }
      if (this.client.pauseMs > 0 && !hasWarned) {
        hasWarned = true;
        this.following.warn(`${spanOf(gap)} are fetched slowly because of the rate limit, and may miss their windows`);
      }
      await sleep(Math.max(this.client.pauseMs, failures && backOffMs * 2 ** (failures - 1)), undefined, { signal });
      try {
        await this.fillOldestGap(signal);
        failures = 0;
      } catch (error) {
        if (signal.aborted || this.following.signal.aborted) throw error;
        const isRefused = error instanceof InputError && !(error instanceof NotServedError);
        failures = error instanceof BusyError ? 1 : failures + 1;
        if (!isRefused && failures < MAX_FAILURES) continue;
        failures = 0;
        await this.giveUp(messageOf(error));
      }
    }
  }

  private async fillOldestGap(signal: AbortSignal): Promise<void> {
    if (!this.url) return this.giveUp('this stream has no timeline to fetch them from');
    const { afterId, untilId } = this.ledger.gaps[0]!;
    const length = await this.readPage(afterId, signal, untilId);
    // The timeline should at least hold the post that ended the gap.
    if (length === 0) return this.giveUp('the timeline does not have them');
    const reachedId = this.ledger.gaps[0]!.afterId;
    if (reachedId === afterId || reachedId === untilId) await this.following.deliver(this.ledger.closeOldestGap());
  }

  private async readPage(afterId: string | undefined, signal: AbortSignal, untilId?: string): Promise<number> {
    const page = await this.client.page(this.url!, afterId, signal);
    const isWanted = ({ id }: CompactPost) => (!afterId || isAbove(id, afterId)) && !(untilId && isAbove(id, untilId));
    for (const status of page) {
      const message = readMessage(status, this.options.reading);
      const [post] = message.posts;
      if (!post || isWanted(post)) await this.following.deliver(post ? this.ledger.addFetched(post) : message);
    }
    return page.length;
  }

  private async giveUp(reason: string): Promise<void> {
    this.following.warn(`${spanOf(this.ledger.gaps[0]!)} may be missing: ${reason}`);
    await this.following.deliver(this.ledger.closeOldestGap());
  }
}
