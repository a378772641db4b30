import { Readable } from 'node:stream';
import {
  AbortMultipartUploadCommand,
  CompleteMultipartUploadCommand,
  CreateMultipartUploadCommand,
  ListPartsCommand,
  PutObjectCommand,
  type S3Client,
  UploadPartCommand,
  UploadPartCopyCommand,
} from '@aws-sdk/client-s3';
import pRetry from 'p-retry';
import { isPermanent } from '../errors.ts';
import { parseS3 } from './location.ts';
import { type BegunUpload, bytesIn, type Multipart, PART_LIMITS, readRanges, type Upload } from './multipart.ts';
import { httpStatusOf } from './s3-client.ts';
import { explain } from './s3-errors.ts';
import type { BucketRegions } from './s3-regions.ts';
import { S3Writer } from './s3-writer.ts';
import type { ByteRange, ObjectWriter, Storage } from './storage.ts';

/** So that a browser shows a report or a summary, instead of saving it. */
const CONTENT_TYPES: Record<string, string> = {
  html: 'text/html; charset=utf-8',
  csv: 'text/csv; charset=utf-8',
  txt: 'text/plain; charset=utf-8',
  json: 'application/json',
  jsonl: 'application/x-ndjson',
  gexf: 'application/xml',
  parquet: 'application/vnd.apache.parquet',
};

function contentTypeOf(location: string): string | undefined {
  return Object.entries(CONTENT_TYPES).find(([ending]) => location.endsWith(`.${ending}`))?.[1];
}

/** The requests that write an object, whole or in parts. */
export class S3Multipart implements Multipart {
  constructor(
    private readonly regions: BucketRegions,
    private readonly storage: Storage,
  ) {}

  async putWhole(location: string, Body: Buffer): Promise<void> {
    const ContentType = contentTypeOf(location);
    await this.call(location, (client, target) => client.send(new PutObjectCommand({ ...target, Body, ContentType })));
  }

  async begin(location: string): Promise<Upload> {
    const { UploadId = '' } = await this.call(location, (client, target) =>
      client.send(new CreateMultipartUploadCommand({ ...target, ContentType: contentTypeOf(location) })),
    );
    return { location, id: UploadId };
  }

  async putPart({ location, id: UploadId }: Upload, PartNumber: number, Body: Buffer): Promise<string> {
    const { ETag = '' } = await this.call(location, (client, target) =>
      client.send(new UploadPartCommand({ ...target, UploadId, PartNumber, Body })),
    );
    return ETag;
  }

  joinPart(upload: Upload, number: number, ranges: readonly ByteRange[]): Promise<string> {
    const [only, another] = ranges;
    // S3 copies a range only from an object of more than 5 MB. One that ends beyond that shows that its object is.
    if (only && !another && only.end > PART_LIMITS.minBytes) return this.copyPart(upload, number, only);
    // The SDK cannot send a stream twice, so it retries none.
    const shouldRetry = ({ error }: { error: Error }) => !isPermanent(error);
    return pRetry(() => this.streamPart(upload, number, ranges), { retries: 4, randomize: true, shouldRetry });
  }

  isOpen({ location, id: UploadId }: Upload): Promise<boolean> {
    return this.call(location, async (client, target) => {
      try {
        await client.send(new ListPartsCommand({ ...target, UploadId, MaxParts: 1 }));
        return true;
      } catch (error) {
        if (httpStatusOf(error) === 404) return false;
        throw error;
      }
    });
  }

  resume(begun: BegunUpload): ObjectWriter {
    return new S3Writer(this, this.storage, begun.upload.location, begun);
  }

  /** Makes the object appear, given the tag of every part in order. */
  async complete({ location, id: UploadId }: Upload, tags: readonly string[]): Promise<void> {
    const Parts = tags.map((ETag, index) => ({ ETag, PartNumber: index + 1 }));
    await this.call(location, (client, target) =>
      client.send(new CompleteMultipartUploadCommand({ ...target, UploadId, MultipartUpload: { Parts } })),
    );
  }

  async abort({ location, id: UploadId }: Upload): Promise<void> {
    await this.call(location, (client, target) =>
      client.send(new AbortMultipartUploadCommand({ ...target, UploadId })),
    );
  }

  /** The bytes never leave S3. */
  private async copyPart({ location, id: UploadId }: Upload, PartNumber: number, range: ByteRange): Promise<string> {
    const { bucket, key } = parseS3(range.location);
    const source = {
      CopySource: `${bucket}/${key.split('/').map(encodeURIComponent).join('/')}`,
      CopySourceRange: `bytes=${range.start}-${range.end - 1}`,
    };
    const { CopyPartResult } = await this.call(location, (client, target) =>
      client.send(new UploadPartCopyCommand({ ...target, UploadId, PartNumber, ...source })),
    );
    return CopyPartResult?.ETag ?? '';
  }

  /** A part can be larger than a Lambda's memory, so it goes up as its ranges come down. */
  private async streamPart({ location, id: UploadId }: Upload, PartNumber: number, ranges: readonly ByteRange[]) {
    const { ETag = '' } = await this.call(location, async (client, target) => {
      const stop = new AbortController();
      const Body = Readable.from(readRanges(this.storage, ranges), { highWaterMark: 1 });
      // Without this, a body that fails would leave its request waiting for the rest.
      Body.on('error', (error) => stop.abort(error));
      const command = new UploadPartCommand({ ...target, UploadId, PartNumber, Body, ContentLength: bytesIn(ranges) });
      try {
        return await client.send(command, { abortSignal: stop.signal });
      } catch (error) {
        throw stop.signal.aborted ? stop.signal.reason : error;
      } finally {
        Body.destroy();
      }
    });
    return ETag;
  }

  private async call<T>(
    location: string,
    send: (client: S3Client, target: { Bucket: string; Key: string }) => Promise<T>,
  ): Promise<T> {
    const { bucket, key } = parseS3(location);
    try {
      return await this.regions.call(bucket, (client) => send(client, { Bucket: bucket, Key: key }));
    } catch (error) {
      throw explain(error, location);
    }
  }
}
