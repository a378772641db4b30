import type { Readable } from 'node:stream';
import {
  DeleteObjectCommand,
  GetObjectCommand,
  HeadObjectCommand,
  ListObjectsV2Command,
  PutObjectCommand,
  type S3Client,
} from '@aws-sdk/client-s3';
import { KIB } from '../text/quantities.ts';
import { asFolder, parseS3 } from './location.ts';
import type { MultipartStorage } from './multipart.ts';
import { writeBytes } from './objects.ts';
import { createS3Client, httpStatusOf } from './s3-client.ts';
import { explain } from './s3-errors.ts';
import { S3Multipart } from './s3-multipart.ts';
import { BucketRegions } from './s3-regions.ts';
import { S3Writer } from './s3-writer.ts';
import { changedError, type ObjectWriter, type ReadOptions, type StoredObject } from './storage.ts';

/** The SDK does not retry a body that breaks off. This many breaks in a row without a byte end a read. */
const MAX_FRUITLESS_RESUMES = 4;
const CHUNK_BYTES = 512 * KIB;

/** Listings quote an ETag and events do not. */
function unquoted(etag = ''): string {
  return etag.replaceAll('"', '');
}

/**
 * The network hands over 16 to 64 KiB at a time, and each chunk costs its readers as much as a large one.
 * The chunks that this gives share one buffer, since every new one brings a full garbage collection closer.
 */
async function* inLargeChunks(body: AsyncIterable<Buffer>, length: number): AsyncGenerator<Buffer> {
  const buffer = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, length + 1));
  let filled = 0;
  try {
    for await (const chunk of body) {
      for (let taken = 0; taken < chunk.length; ) {
        const copied = chunk.copy(buffer, filled, taken);
        taken += copied;
        filled = (filled + copied) % buffer.length;
        if (filled === 0) yield buffer;
      }
    }
  } catch (error) {
    // What came before a break is good, and the read resumes after it.
    if (filled > 0) yield buffer.subarray(0, filled);
    throw error;
  }
  if (filled > 0) yield buffer.subarray(0, filled);
}

export class S3Storage implements MultipartStorage {
  readonly multipart: S3Multipart;
  private readonly regions: BucketRegions;

  /** `clientIn` makes the client for a bucket that turns out to be in another region. */
  constructor(client: S3Client = createS3Client(), clientIn = (region: string) => createS3Client({ region })) {
    this.regions = new BucketRegions(client, clientIn);
    this.multipart = new S3Multipart(this.regions, this);
  }

  async foreignRegion(location: string): Promise<string | undefined> {
    return this.regions.foreignRegion(parseS3(location).bucket);
  }

  async *list(folder: string): AsyncGenerator<StoredObject> {
    const { bucket, key } = parseS3(asFolder(folder));
    let token: string | undefined;
    do {
      const command = new ListObjectsV2Command({ Bucket: bucket, Prefix: key, ContinuationToken: token });
      const page = await this.regions
        .call(bucket, (client) => client.send(command))
        .catch((error: unknown) => Promise.reject(explain(error, folder)));
      for (const { Key = '', Size = 0, ETag, LastModified } of page.Contents ?? []) {
        if (Key.endsWith('/') && Size === 0) continue;
        yield { location: `s3://${bucket}/${Key}`, size: Size, etag: unquoted(ETag), modifiedMs: Number(LastModified) };
      }
      token = page.NextContinuationToken;
    } while (token);
  }

  async stat(location: string): Promise<StoredObject | undefined> {
    const { bucket, key } = parseS3(location);
    if (key === '' || key.endsWith('/')) return undefined;
    try {
      const command = new HeadObjectCommand({ Bucket: bucket, Key: key });
      const head = await this.regions.call(bucket, (client) => client.send(command));
      return {
        location,
        size: head.ContentLength ?? 0,
        etag: unquoted(head.ETag),
        modifiedMs: Number(head.LastModified),
      };
    } catch (error) {
      if (httpStatusOf(error) === 404) return undefined;
      throw explain(error, location);
    }
  }

  async *read(location: string, { start = 0, end = Infinity, etag, borrow }: ReadOptions = {}): AsyncGenerator<Buffer> {
    let position = start;
    for (let fruitless = 0; position < end; fruitless++) {
      const response = await this.open(location, position, end, etag);
      if (!response) return;
      etag = response.etag;
      end = Math.min(end, position + response.length);
      try {
        for await (const chunk of inLargeChunks(response.body, response.length)) {
          position += chunk.length;
          fruitless = 0;
          yield borrow ? chunk : Buffer.from(chunk);
        }
        if (position < end) throw new Error('the connection closed early');
      } catch (error) {
        if (fruitless >= MAX_FRUITLESS_RESUMES) throw explain(error, location);
      }
    }
  }

  /** Gives nothing where the range starts past the object's end. */
  private async open(location: string, start: number, end: number, etag: string | undefined) {
    const { bucket, key } = parseS3(location);
    // An HTTP range includes its last byte.
    const range = end < Infinity ? `bytes=${start}-${end - 1}` : start > 0 ? `bytes=${start}-` : undefined;
    const command = new GetObjectCommand({ Bucket: bucket, Key: key, Range: range, IfMatch: etag && `"${etag}"` });
    const response = await this.regions
      .call(bucket, (client) => client.send(command))
      .catch((error: unknown) => {
        if (httpStatusOf(error) !== 416) throw explain(error, location);
      });
    if (!response) return undefined;
    const body = response.Body as Readable;
    // Not every S3-compatible server honours If-Match.
    if (etag && unquoted(response.ETag) !== etag) {
      body.destroy();
      throw changedError(location);
    }
    return { body, etag: unquoted(response.ETag), length: response.ContentLength ?? 0 };
  }

  async create(location: string): Promise<ObjectWriter> {
    return new S3Writer(this.multipart, this, location);
  }

  async createIfAbsent(location: string, content: string): Promise<void> {
    await this.replaceIfUnchanged(location, undefined, content).catch((error: Error) => {
      // Not every S3-compatible server has conditional writes.
      if (httpStatusOf(error.cause ?? error) !== 501) throw error;
      return writeBytes(this, location, content);
    });
  }

  /** Writes a small object only if it still has this ETag or, given none, is not there. Says whether it did. */
  async replaceIfUnchanged(location: string, etag: string | undefined, content: string): Promise<boolean> {
    const { bucket, key } = parseS3(location);
    const condition = etag ? { IfMatch: `"${etag}"` } : { IfNoneMatch: '*' };
    const command = new PutObjectCommand({ Bucket: bucket, Key: key, Body: content, ...condition });
    try {
      await this.regions.call(bucket, (client) => client.send(command));
      return true;
    } catch (error) {
      // The object was removed, is being written by another, or has changed.
      if ([404, 409, 412].includes(httpStatusOf(error) ?? 0)) return false;
      throw explain(error, location);
    }
  }

  async remove(location: string): Promise<void> {
    const { bucket, key } = parseS3(location);
    await this.regions.call(bucket, (client) => client.send(new DeleteObjectCommand({ Bucket: bucket, Key: key })));
  }
}
