import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { readBytes, writeBytes } from '../../shared/storage/objects.ts';
import { S3Storage } from '../../shared/storage/s3.ts';
import { createS3Client } from '../../shared/storage/s3-client.ts';
import { listen } from '../functions/deployed.ts';
import { runEngine } from '../support/engine.ts';
import { jsonLines, tempFolder } from '../support/files.ts';
import { someTweets } from '../support/random-tweets.ts';
import { startS3 } from '../support/s3.ts';

const ARCHIVED = [
  403,
  '<Code>InvalidObjectState</Code><Message>Not valid</Message><StorageClass>GLACIER</StorageClass>',
];

/** Two files in S3, behind a proxy that refuses to hand over the second while `refusal` is set. */
async function refusingBucket(refusal) {
  const s3 = await startS3();
  onTestFinished(s3.stop);
  const bucket = { refusal, storage: undefined };
  const endpoint = await listen((incoming, outgoing) => {
    const { method, url: path, headers } = incoming;
    if (bucket.refusal && method === 'GET' && path.startsWith('/bucket/in/b.jsonl'))
      return outgoing.writeHead(bucket.refusal[0]).end(`<Error>${bucket.refusal[1]}</Error>`);
    const forward = (reply) => reply.pipe(outgoing.writeHead(reply.statusCode, reply.headers));
    incoming.pipe(request({ host: '127.0.0.1', port: s3.port, method, path, headers }, forward));
  });
  bucket.storage = new S3Storage(createS3Client({ endpoint }));
  await writeBytes(bucket.storage, 's3://bucket/in/a.jsonl', jsonLines(someTweets(10)));
  await writeBytes(bucket.storage, 's3://bucket/in/b.jsonl', jsonLines(someTweets(60, 2)));
  return bucket;
}

test.each([
  ['shares a split', undefined],
  ['has a split of its own', 20_000],
])('an archived file that %s is counted once it is restored', async (_, splitSize) => {
  const bucket = await refusingBucket(ARCHIVED);
  const run = (name) =>
    runEngine(
      { input: ['s3://bucket/in/'], output: `s3://bucket/${name}`, jobs: ['filter'], skipUnreadable: true, splitSize },
      { storage: bucket.storage, scratch: `s3://bucket/scratch-${name}`, cache: 's3://bucket/partials' },
    );
  expect(await run('archived')).toMatchObject({
    complete: false,
    stats: { records: 10, unreadableFiles: 1 },
    warnings: [expect.stringMatching(/b\.jsonl: archived: restore it from GLACIER; skipped/)],
  });
  expect(String(await readBytes(bucket.storage, 's3://bucket/archived/filter-all.jsonl')).match(/\n/g)).toHaveLength(
    10,
  );

  bucket.refusal = undefined;
  const restored = await run('restored');
  expect(restored).toMatchObject({ complete: true, stats: { records: 70 } });
  expect(restored.warnings.join()).not.toContain('b.jsonl');
  const { stats } = await run('again');
  expect(stats.reusedBytes).toBe(stats.bytes);
});

test.each([
  [[403, '<Code>AccessDenied</Code><Message>Access Denied</Message>'], /b\.jsonl: access denied$/],
  [[403, '<Code>AccessDenied</Code><Message>not authorized: kms:Decrypt</Message>'], /denied: .* kms:Decrypt$/],
  [[400, '<Code>KMS.DisabledException</Code><Message>the key is disabled</Message>'], /denied: the key is disabled$/],
])("the refusal %j is given in S3's own words", async (refusal, message) => {
  const { storage } = await refusingBucket(refusal);
  await expect(readBytes(storage, 's3://bucket/in/b.jsonl')).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(message),
  });
});

test('a damaged file leaves a run incomplete, also when its partial is reused, and a picture does not', async () => {
  const tweets = jsonLines(someTweets(200));
  const folder = tempFolder({
    'good.jsonl': tweets,
    'cut.gz': gzipSync(tweets).subarray(0, 3000),
    'picture.png': readFileSync('docs/report.png'),
  });
  const cache = tempFolder();
  const run = (...names) =>
    runEngine({ input: names.map((name) => join(folder, name)), skipUnreadable: true }, { cache });
  expect((await run('good.jsonl', 'cut.gz')).complete).toBe(false);
  const again = await run('good.jsonl', 'cut.gz');
  expect(again).toMatchObject({ complete: false, stats: { reusedBytes: again.stats.bytes } });
  expect((await run('good.jsonl', 'picture.png')).complete).toBe(true);
});
