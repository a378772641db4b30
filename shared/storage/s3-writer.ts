import { GIB, MIB } from '../text/quantities.ts';
import { type BegunUpload, evenRanges, type Multipart, PART_LIMITS, type Upload } from './multipart.ts';
import type { ByteRange, ObjectWriter, Storage } from './storage.ts';

const MAX_COPIED_PART_BYTES = GIB;
/** A part that is sent holds its memory until it is done. One that S3 copies holds none. */
const PARTS_IN_FLIGHT = { sent: 4, copied: 32 };

interface WriteRequests extends Pick<Multipart, 'begin' | 'joinPart'> {
  putWhole(location: string, body: Buffer): Promise<void>;
  putPart(upload: Upload, number: number, body: Buffer): Promise<string>;
  complete(upload: Upload, tags: readonly string[]): Promise<void>;
  abort(upload: Upload): Promise<void>;
}

/** One PUT for a small object, a multipart upload for a large one. Large copies stay inside S3. */
export class S3Writer implements ObjectWriter {
  private readonly tags: Promise<string>[];
  private pending: Uint8Array[] = [];
  private pendingBytes = 0;
  private upload: Upload | undefined;

  constructor(
    private readonly requests: WriteRequests,
    private readonly storage: Storage,
    private readonly location: string,
    private readonly begun?: BegunUpload,
  ) {
    this.upload = begun?.upload;
    this.tags = begun?.tags.map((tag) => Promise.resolve(tag)) ?? [];
  }

  async write(bytes: Uint8Array | string): Promise<void> {
    const owned = Buffer.from(bytes);
    this.pending.push(owned);
    this.pendingBytes += owned.length;
    // Parts grow as they add up, since an upload has at most 10,000.
    const partBytes = 8 * MIB * (1 + Math.floor(this.tags.length / 500));
    if (this.pendingBytes >= partBytes) await this.sendPending();
  }

  async copy({ location, start, end }: ByteRange): Promise<void> {
    // Only the last part may be small, so pending bytes are topped up before a copied part follows.
    const topUp = this.pendingBytes > 0 ? Math.max(0, PART_LIMITS.minBytes - this.pendingBytes) : 0;
    const copyFrom = end - start - topUp >= PART_LIMITS.minBytes ? start + topUp : end;
    for await (const chunk of this.storage.read(location, { start, end: copyFrom })) await this.write(chunk);
    if (copyFrom === end) return;
    if (this.pendingBytes > 0) await this.sendPending();
    for (const range of evenRanges({ location, start: copyFrom, end }, MAX_COPIED_PART_BYTES))
      await this.addPart(PARTS_IN_FLIGHT.copied, (upload, number) => this.requests.joinPart(upload, number, [range]));
  }

  async close(): Promise<void> {
    if (!this.upload) return this.requests.putWhole(this.location, this.takePending());
    if (this.pendingBytes > 0) await this.sendPending();
    await this.requests.complete(this.upload, await Promise.all(this.tags));
  }

  async abort(): Promise<void> {
    if (!this.upload || this.begun) return;
    await Promise.allSettled(this.tags);
    // The fault that led here matters more than a failure to tidy up after it.
    await this.requests.abort(this.upload).catch(() => {});
  }

  private takePending(): Buffer {
    const body = Buffer.concat(this.pending);
    this.pending = [];
    this.pendingBytes = 0;
    return body;
  }

  private sendPending(): Promise<void> {
    const body = this.takePending();
    return this.addPart(PARTS_IN_FLIGHT.sent, (upload, number) => this.requests.putPart(upload, number, body));
  }

  private async addPart(inFlight: number, send: (upload: Upload, number: number) => Promise<string>): Promise<void> {
    this.upload ??= await this.requests.begin(this.location);
    const tag = send(this.upload, this.tags.length + 1);
    // A failure surfaces below or in `close`; until then it must not count as unhandled.
    tag.catch(() => {});
    this.tags.push(tag);
    await this.tags.at(-inFlight);
  }
}
