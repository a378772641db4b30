import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import S3rver from '@20minutes/s3rver';
import { createS3Client } from '../../shared/storage/s3-client.ts';

/** An S3 server on loopback with these buckets, and the real client for it. */
export async function startS3(buckets = ['bucket']) {
  const directory = mkdtempSync(join(tmpdir(), 'tallybird-s3-'));
  const server = new S3rver({
    address: '127.0.0.1',
    port: 0,
    silent: true,
    // Its check of a listing's signature disagrees with S3's.
    allowMismatchedSignatures: true,
    directory,
    configureBuckets: buckets.map((name) => ({ name })),
  });
  // At each request it would look for files of CORS and website settings, which no bucket here has.
  server.store.getSubresource = async () => null;
  const { port } = await server.run();
  const endpoint = `http://127.0.0.1:${port}`;
  const client = createS3Client({ endpoint });
  return {
    port,
    client,
    env: { AWS_ENDPOINT_URL_S3: endpoint },
    async stop() {
      client.destroy();
      await server.close();
      rmSync(directory, { recursive: true, force: true });
    },
  };
}
