import type { S3Client } from '@aws-sdk/client-s3';
import { httpStatusOf } from './s3-client.ts';

/** The region that S3 names when it turns away a request for a bucket elsewhere. */
function redirectOf(error: unknown): string | undefined {
  const { $response } = error as { $response?: { headers?: Record<string, string> } };
  return [301, 400].includes(httpStatusOf(error) ?? 0) ? $response?.headers?.['x-amz-bucket-region'] : undefined;
}

/**
 * Sends each request to its bucket's region, which the first request to a bucket finds out.
 * The SDK can follow redirects itself, but it forgets them, and so makes every request twice.
 */
export class BucketRegions {
  private readonly firstCalls = new Map<string, Promise<unknown>>();
  private readonly elsewhere = new Map<string, { region: string; client: S3Client }>();

  constructor(
    private readonly home: S3Client,
    private readonly clientIn: (region: string) => S3Client,
  ) {}

  /** The region of a bucket that was found to be outside this client's own. */
  foreignRegion(bucket: string): string | undefined {
    return this.elsewhere.get(bucket)?.region;
  }

  async call<T>(bucket: string, send: (client: S3Client) => Promise<T>): Promise<T> {
    const first = this.firstCalls.get(bucket);
    if (first) await first;
    const reply = this.following(bucket, send);
    if (!first) this.firstCalls.set(bucket, Promise.allSettled([reply]));
    return reply;
  }

  private async following<T>(bucket: string, send: (client: S3Client) => Promise<T>): Promise<T> {
    const client = this.elsewhere.get(bucket)?.client ?? this.home;
    try {
      return await send(client);
    } catch (error) {
      const region = redirectOf(error);
      if (!region || region === (await client.config.region())) throw error;
      const found = { region, client: this.clientIn(region) };
      this.elsewhere.set(bucket, found);
      return send(found.client);
    }
  }
}
