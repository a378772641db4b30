import type { TimedPost } from '../post.ts';
import { type Destination, newPosition, type Position } from '../pump.ts';
import { type Envelope, encodePost, MAX_POST_BYTES, sealEnvelopes } from './envelope.ts';

const FLUSH_CHARACTERS = 500_000;

export interface ProducerState {
  position: Position;
  /** Read from the source and perhaps not in Kinesis yet. */
  outbox: Envelope[];
}

export interface ProducerOptions {
  send(envelopes: readonly Envelope[]): Promise<void>;
  /** The id of the questions whose values the posts have. */
  questionsId?: string;
  /** Where the stream stopped before. */
  state?: ProducerState;
  save?(state: ProducerState): Promise<void>;
  warn(message: string): void;
  /** How long posts gather before they are sent. */
  flushMs?: number;
}

/**
 * Sends posts to Kinesis. It saves the cursor and the sealed envelopes before it sends them, so a
 * resume sends the very same envelopes again, and the consumer knows those that it has counted.
 */
export class Producer implements Destination {
  readonly position: Position;
  private outbox: Envelope[];
  private gathered: string[] = [];
  private gatheredCharacters = 0;
  private flushedMs = Date.now();
  private saved: string;

  constructor(private readonly options: ProducerOptions) {
    this.position = options.state?.position ?? newPosition();
    this.outbox = options.state?.outbox ?? [];
    this.saved = this.fingerprint();
  }

  async accept(posts: readonly TimedPost[]): Promise<void> {
    for (const post of posts) {
      const encoded = encodePost(post);
      if (Buffer.byteLength(encoded) > MAX_POST_BYTES) {
        this.position.stats.posts--;
        this.position.stats.skipped.malformed++;
        this.options.warn(`post ${post.id} is left out: what is counted of it is more than a Kinesis record holds`);
        continue;
      }
      this.gathered.push(encoded);
      this.gatheredCharacters += encoded.length;
    }
    const isDue = Date.now() - this.flushedMs >= (this.options.flushMs ?? 1000);
    if (isDue || this.gatheredCharacters >= FLUSH_CHARACTERS) await this.flush();
  }

  async finish(): Promise<void> {
    await this.flush();
    await this.save();
  }

  private async flush(): Promise<void> {
    this.outbox.push(...sealEnvelopes(this.gathered, this.options.questionsId));
    this.gathered = [];
    this.gatheredCharacters = 0;
    await this.save();
    await this.options.send(this.outbox);
    this.outbox = [];
    this.flushedMs = Date.now();
  }

  private async save(): Promise<void> {
    const fingerprint = this.fingerprint();
    if (fingerprint !== this.saved) await this.options.save?.({ position: this.position, outbox: this.outbox });
    this.saved = fingerprint;
  }

  private fingerprint(): string {
    return JSON.stringify([this.position, this.outbox.map(({ id }) => id)]);
  }
}
