import type { CompactPost } from '../../post.ts';
import type { Following } from '../source.ts';
import type { MastodonClient } from './client.ts';
import { greatestId, isAbove, type Ledger } from './ledger.ts';
import type { Timeline } from './timeline.ts';

/** How long streamed posts wait for the older ones from the timeline, which would be late if they came second. */
const MAX_HOLD_MS = 10_000;

/** A post that a server fetched from elsewhere can have an old id, so one id alone does not show where a stream began. */
const IDS_OF_THE_START = 5;

/**
 * Joins a newly opened stream to the cursor. The timeline is read up to where the stream began, while the stream's
 * posts are held. If that is slow or fails, they go ahead, and the rest becomes a gap that is filled beside them.
 */
export class CatchUp {
  private held: { post: CompactPost; arrivalMs: number }[] | undefined = [];
  /** Whether the posts between the cursor and the start of the stream are counted or noted as a gap. */
  private isJoined = false;
  private filling: Promise<void> = Promise.resolve();

  constructor(
    private readonly client: MastodonClient,
    private readonly timeline: Timeline,
    private readonly ledger: Ledger,
    private readonly following: Following,
    private readonly signal: AbortSignal,
  ) {}

  /** Ends when the held posts are delivered. */
  async start(): Promise<void> {
    if (this.ledger.cursor) await this.readToStream();
    else this.isJoined = true;
    const held = this.held!;
    this.noteGap(this.startId());
    // Posts that arrive meanwhile join the end of the list, so they keep their order.
    for (const { post, arrivalMs } of held) await this.deliver(post, arrivalMs);
    this.held = undefined;
    this.fillGaps();
  }

  async add(post: CompactPost): Promise<void> {
    if (this.held) this.held.push({ post, arrivalMs: Date.now() });
    else await this.deliver(post);
  }

  /** Waits for the requests in the background, which end once the signal aborts. */
  settled(): Promise<void> {
    return this.filling;
  }

  private startId(): string {
    return greatestId(this.held!.slice(0, IDS_OF_THE_START).map(({ post }) => post.id));
  }

  private async readToStream(): Promise<void> {
    const resumedId = this.ledger.cursor!.id;
    const hold = new AbortController();
    const deadline = setTimeout(() => hold.abort(), MAX_HOLD_MS);
    const signal = AbortSignal.any([this.signal, hold.signal]);
    try {
      while (!this.isJoined && this.timeline.exists && this.client.pauseMs === 0) {
        const length = await this.timeline.readNext(signal);
        const startId = this.startId();
        this.isJoined = length === 0 || (isAbove(startId, resumedId) && !isAbove(startId, this.ledger.cursor!.id));
      }
    } catch (error) {
      // Whatever is wrong with the timeline is met again, and reported, when the gap is filled.
      if (this.following.signal.aborted) throw error;
    } finally {
      clearTimeout(deadline);
    }
  }

  private noteGap(streamedId: string): boolean {
    if (this.isJoined || !isAbove(streamedId, this.ledger.cursor!.id)) return false;
    this.ledger.openGap(streamedId);
    this.isJoined = true;
    return true;
  }

  private async deliver(post: CompactPost, arrivalMs?: number): Promise<void> {
    const hasNewGap = this.noteGap(post.id);
    await this.following.deliver(this.ledger.addStreamed(post, arrivalMs));
    if (hasNewGap) this.fillGaps();
  }

  private fillGaps(): void {
    // It fails only when the connection or the stream has ended. The gaps stay in the cursor for the next connection.
    this.filling = this.filling.then(() => this.timeline.fillGaps(this.signal)).catch(() => {});
  }
}
