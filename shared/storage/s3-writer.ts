import {
  AbortMultipartUploadCommand,
  type CompletedPart,
  CompleteMultipartUploadCommand,
  CreateMultipartUploadCommand,
  PutObjectCommand,
  type S3Client,
  UploadPartCommand,
  UploadPartCopyCommand,
} from '@aws-sdk/client-s3';
import { GIB, MIB } from '../text/quantities.ts';
import { parseS3 } from './location.ts';
import type { ByteRange, ObjectWriter, Storage } from './storage.ts';

const MIN_PART_BYTES = 5 * MIB;
const MAX_COPIED_PART_BYTES = 4 * GIB;
const MAX_PARTS_IN_FLIGHT = 4;

/** One PUT for a small object, a multipart upload for a large one. Large copies stay inside S3. */
export class S3Writer implements ObjectWriter {
  private readonly target: { Bucket: string; Key: string };
  private readonly parts: Promise<CompletedPart>[] = [];
  private pending: Uint8Array[] = [];
  private pendingBytes = 0;
  private uploadId: string | undefined;

  constructor(
    private readonly client: S3Client,
    private readonly storage: Storage,
    location: string,
    private readonly explain: (error: unknown) => Error,
  ) {
    const { bucket, key } = parseS3(location);
    this.target = { Bucket: bucket, Key: key };
  }

  async write(bytes: Uint8Array | string): Promise<void> {
    const owned = Buffer.from(bytes);
    this.pending.push(owned);
    this.pendingBytes += owned.length;
    // Parts grow as they add up, since an upload has at most 10,000.
    const partBytes = 8 * MIB * (1 + Math.floor(this.parts.length / 500));
    if (this.pendingBytes >= partBytes) await this.uploadPending();
  }

  async copy({ location, start, end }: ByteRange): Promise<void> {
    // Only the last part may be small, so pending bytes are topped up before a copied part follows.
    const topUp = this.pendingBytes > 0 ? Math.max(0, MIN_PART_BYTES - this.pendingBytes) : 0;
    const copyFrom = end - start - topUp >= MIN_PART_BYTES ? start + topUp : end;
    for await (const chunk of this.storage.read(location, { start, end: copyFrom })) await this.write(chunk);
    if (copyFrom === end) return;
    if (this.pendingBytes > 0) await this.uploadPending();
    const { bucket, key } = parseS3(location);
    const source = `${bucket}/${key.split('/').map(encodeURIComponent).join('/')}`;
    const step = Math.ceil((end - copyFrom) / Math.ceil((end - copyFrom) / MAX_COPIED_PART_BYTES));
    for (let from = copyFrom; from < end; from += step) {
      const range = { CopySource: source, CopySourceRange: `bytes=${from}-${Math.min(from + step, end) - 1}` };
      await this.addPart(
        async (part) => (await this.client.send(new UploadPartCopyCommand({ ...part, ...range }))).CopyPartResult?.ETag,
      );
    }
  }

  async close(): Promise<void> {
    if (!this.uploadId) {
      await this.explained(this.client.send(new PutObjectCommand({ ...this.target, Body: this.takePending() })));
      return;
    }
    if (this.pendingBytes > 0) await this.uploadPending();
    const upload = {
      ...this.target,
      UploadId: this.uploadId,
      MultipartUpload: { Parts: await Promise.all(this.parts) },
    };
    await this.explained(this.client.send(new CompleteMultipartUploadCommand(upload)));
  }

  async abort(): Promise<void> {
    if (!this.uploadId) return;
    await Promise.allSettled(this.parts);
    // The fault that led here matters more than a failure to tidy up after it.
    await this.client
      .send(new AbortMultipartUploadCommand({ ...this.target, UploadId: this.uploadId }))
      .catch(() => {});
  }

  private takePending(): Buffer {
    const body = Buffer.concat(this.pending);
    this.pending = [];
    this.pendingBytes = 0;
    return body;
  }

  private uploadPending(): Promise<void> {
    const body = this.takePending();
    return this.addPart(async (part) => (await this.client.send(new UploadPartCommand({ ...part, Body: body }))).ETag);
  }

  private async addPart(
    send: (part: {
      Bucket: string;
      Key: string;
      UploadId: string | undefined;
      PartNumber: number;
    }) => Promise<string | undefined>,
  ): Promise<void> {
    this.uploadId ??= (await this.explained(this.client.send(new CreateMultipartUploadCommand(this.target)))).UploadId;
    const PartNumber = this.parts.length + 1;
    const part = this.explained(send({ ...this.target, UploadId: this.uploadId, PartNumber })).then((ETag) => ({
      ETag,
      PartNumber,
    }));
    // A failure surfaces below or in `close`; until then it must not count as unhandled.
    part.catch(() => {});
    this.parts.push(part);
    await this.parts.at(-MAX_PARTS_IN_FLIGHT);
  }

  private explained<T>(call: Promise<T>): Promise<T> {
    return call.catch((error: unknown) => {
      throw this.explain(error);
    });
  }
}
