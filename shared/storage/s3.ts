import type { Readable } from 'node:stream';
import {
  DeleteObjectCommand,
  GetObjectCommand,
  HeadObjectCommand,
  paginateListObjectsV2,
  type S3Client,
} from '@aws-sdk/client-s3';
import { InputError, messageOf } from '../errors.ts';
import { KIB } from '../text/quantities.ts';
import { asFolder, parseS3 } from './location.ts';
import { createS3Client, httpStatusOf } from './s3-client.ts';
import { S3Writer } from './s3-writer.ts';
import {
  changedError,
  missingError,
  type ObjectWriter,
  type ReadOptions,
  type Storage,
  type StoredObject,
} from './storage.ts';

/** The SDK does not retry a body that breaks off. This many breaks in a row without a byte end a read. */
const MAX_FRUITLESS_RESUMES = 4;
const CHUNK_BYTES = 512 * KIB;

/** Why S3 will not hand over an object that it has. The answer to a HEAD request has no body, and so no reason. */
function refusalOf({ name, message, StorageClass }: Error & { StorageClass?: string }): string {
  if (name === 'InvalidObjectState') return `archived: restore it${StorageClass ? ` from ${StorageClass}` : ''}`;
  return /^(?:Unknown|UnknownError|Access Denied)?$/.test(message) ? 'access denied' : `access denied: ${message}`;
}

function explain(error: unknown, location: string): Error {
  const status = httpStatusOf(error);
  if (status === 412) return changedError(location);
  const { name } = error as Error;
  if (status === 403 || name.startsWith('KMS.'))
    return new InputError(`${location}: ${refusalOf(error as Error)}`, { cause: error });
  if (name === 'NoSuchBucket') return new InputError(`${location}: no such bucket`);
  if (status === 404) return missingError(location);
  return new Error(`${location}: ${messageOf(error)}`, { cause: error });
}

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

export class S3Storage implements Storage {
  constructor(private readonly client: S3Client = createS3Client()) {}

  async *list(folder: string): AsyncGenerator<StoredObject> {
    const { bucket, key } = parseS3(asFolder(folder));
    try {
      for await (const page of paginateListObjectsV2({ client: this.client }, { Bucket: bucket, Prefix: key })) {
        for (const { Key = '', Size = 0, ETag, LastModified } of page.Contents ?? []) {
          if (Key.endsWith('/') && Size === 0) continue;
          yield {
            location: `s3://${bucket}/${Key}`,
            size: Size,
            etag: unquoted(ETag),
            modifiedMs: Number(LastModified),
          };
        }
      }
    } catch (error) {
      throw explain(error, folder);
    }
  }

  async stat(location: string): Promise<StoredObject | undefined> {
    const { bucket, key } = parseS3(location);
    if (key === '' || key.endsWith('/')) return undefined;
    try {
      const head = await this.client.send(new HeadObjectCommand({ Bucket: bucket, Key: key }));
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
    const response = await this.client.send(command).catch((error: unknown) => {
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
    return new S3Writer(this.client, this, location, (error) => explain(error, location));
  }

  async remove(location: string): Promise<void> {
    const { bucket, key } = parseS3(location);
    await this.client.send(new DeleteObjectCommand({ Bucket: bucket, Key: key }));
  }
}
