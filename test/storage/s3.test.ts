import { randomBytes } from 'node:crypto';
import { request } from 'node:http';
import { HeadObjectCommand } from '@aws-sdk/client-s3';
import { afterAll, expect, test } from 'vitest';
import { readBytes, writeBytes } from '../../shared/storage/objects.ts';
import { S3Storage } from '../../shared/storage/s3.ts';
import { createS3Client } from '../../shared/storage/s3-client.ts';
import { listen } from '../functions/deployed.ts';
import { startS3 } from '../support/s3.ts';

const s3 = await startS3();
afterAll(s3.stop);
const storage = new S3Storage(s3.client);

/** An endpoint that passes on to the local S3 every request that `answer` does not take. */
function inFrontOfS3(answer) {
  return listen((incoming, outgoing) => {
    if (answer(incoming, outgoing)) return;
    const { method, url: path, headers } = incoming;
    const forward = (reply) => reply.pipe(outgoing.writeHead(reply.statusCode, reply.headers));
    incoming.pipe(request({ host: '127.0.0.1', port: s3.port, method, path, headers }, forward).on('error', () => {}));
  });
}

test.each([
  ['report.html', 'text/html; charset=utf-8', 10],
  ['summary.json', 'application/json', 10],
  ['bigrams.csv', 'text/csv; charset=utf-8', 9 * 2 ** 20],
])('%s is stored as %s', async (Key, type, bytes) => {
  await writeBytes(storage, `s3://bucket/${Key}`, Buffer.alloc(bytes));
  expect((await s3.client.send(new HeadObjectCommand({ Bucket: 'bucket', Key }))).ContentType).toBe(type);
});

test("a foreign bucket's region is looked up once, however many requests start together", async () => {
  await writeBytes(storage, 's3://bucket/far/a', 'far away');
  let redirects = 0;
  const endpoint = await inFrontOfS3(({ headers }, outgoing) => {
    if (headers.authorization.includes('/eu-west-1/')) return false;
    redirects++;
    outgoing.writeHead(301, { 'x-amz-bucket-region': 'eu-west-1' });
    return outgoing.end('<Error><Code>PermanentRedirect</Code></Error>');
  });
  const far = new S3Storage(createS3Client({ endpoint }), (region) => createS3Client({ endpoint, region }));
  const read = await Promise.all(Array.from({ length: 8 }, () => readBytes(far, 's3://bucket/far/a')));
  expect(new Set(read.map(String))).toEqual(new Set(['far away']));
  expect((await far.list('s3://bucket/far').next()).value.size).toBe(8);
  expect([redirects, await far.foreignRegion('s3://bucket/far/')]).toEqual([1, 'eu-west-1']);
  expect(await storage.foreignRegion('s3://bucket/far/')).toBeUndefined();
});

test('a part is joined from ranges in order, and sent again after a 503', async () => {
  const source = randomBytes(300_000);
  await writeBytes(storage, 's3://bucket/source', source);
  let refusals = 1;
  const endpoint = await inFrontOfS3((incoming, outgoing) => {
    if (incoming.method !== 'PUT' || refusals-- <= 0) return false;
    return incoming.resume().on('end', () => outgoing.writeHead(503).end('<Error><Code>SlowDown</Code></Error>'));
  });
  const { multipart } = new S3Storage(createS3Client({ endpoint }));
  const starts = Array.from({ length: 30 }, (_, index) => 290_000 - index * 10_000);
  const ranges = starts.map((start) => ({ location: 's3://bucket/source', start, end: start + 9000 }));
  const upload = await multipart.begin('s3://bucket/joined');
  await multipart.complete(upload, [await multipart.joinPart(upload, 1, ranges)]);
  const expected = Buffer.concat(ranges.map(({ start, end }) => source.subarray(start, end)));
  expect((await readBytes(storage, 's3://bucket/joined')).equals(expected)).toBe(true);
  expect(refusals).toBeLessThan(0);
});

test('a part whose source is cut off fails at once with its name', async () => {
  await writeBytes(storage, 's3://bucket/short', 'abc');
  const ranges = [3, 9].map((end) => ({ location: 's3://bucket/short', start: 0, end }));
  const upload = await storage.multipart.begin('s3://bucket/never');
  await expect(storage.multipart.joinPart(upload, 1, ranges)).rejects.toThrow('s3://bucket/short: is cut off');
}, 10_000);

test('a range is copied inside S3 only where its object is known to have more than 5 MB', async () => {
  const limit = 5 * 2 ** 20;
  const location = 's3://bucket/source';
  await writeBytes(storage, location, Buffer.alloc(limit + 1));
  const copied = [];
  const endpoint = await inFrontOfS3(({ headers }, outgoing) => {
    const range = headers['x-amz-copy-source-range'];
    return range && copied.push(range) && outgoing.end('<CopyPartResult><ETag>tag</ETag></CopyPartResult>');
  });
  const { multipart } = new S3Storage(createS3Client({ endpoint }));
  const upload = await multipart.begin('s3://bucket/joined');
  for (const end of [limit, limit + 1]) await multipart.joinPart(upload, 1, [{ location, start: limit - 10, end }]);
  expect(copied).toEqual([`bytes=${limit - 10}-${limit}`]);
});
