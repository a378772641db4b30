import { S3Client, type S3ClientConfig } from '@aws-sdk/client-s3';

/** The SDK allows 50. The planner asks for many tars' headers at once, and a Lambda may have 1,024 files open. */
export const MAX_CONNECTIONS = 256;

export function createS3Client(overrides: S3ClientConfig = {}): S3Client {
  return new S3Client({
    // A custom endpoint has no DNS name per bucket.
    forcePathStyle: Boolean(process.env.AWS_ENDPOINT_URL_S3 ?? process.env.AWS_ENDPOINT_URL),
    // S3 answers 503 for a while as a prefix scales.
    maxAttempts: 6,
    requestChecksumCalculation: 'WHEN_REQUIRED',
    responseChecksumValidation: 'WHEN_REQUIRED',
    requestHandler: { connectionTimeout: 10_000, socketTimeout: 60_000, httpsAgent: { maxSockets: MAX_CONNECTIONS } },
    ...overrides,
  });
}

export function httpStatusOf(error: unknown): number | undefined {
  return (error as { $metadata?: { httpStatusCode?: number } } | undefined)?.$metadata?.httpStatusCode;
}
