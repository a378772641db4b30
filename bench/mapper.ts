// CPU time of the mapper's own bundle for each gigabyte that it gets through the S3 client: [gigabytes]
import { execFile } from 'node:child_process';
import { createReadStream, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { MODEL } from '../shared/batch/aws/model.ts';
import { MEMORY_MB } from '../shared/batch/aws/sizing.ts';
import { runtimeData } from '../shared/batch/plan/reuse.ts';
import { SOURCE_HASH } from '../shared/batch/plan/source-hash.generated.ts';
import { dataFile } from './data/files.ts';
import { gkgLines } from './data/gkg.ts';
import { tweetLines } from './data/tweets.ts';
import { hardware, printHeader, printRow } from './support/measure.ts';
import { listen } from './support/meter.ts';
import { MB_PER_VCPU } from './support/stream-cost.ts';

const bytes = Number(process.argv[2] ?? 2) * 1e9;
const INVOKE = `
const { handler } = await import('./dist/lambda/mapper/index.mjs');
await handler({ work: 's3://bucket/work', stage: 'map', task: { index: 0 } }, { memoryLimitInMB: ${MEMORY_MB.mapper}, getRemainingTimeInMillis: () => 900_000 });
const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
console.log(JSON.stringify({ cpuSeconds: (userCPUTime + systemCPUTime) / 1e6, peakMb: Math.round(maxRSS / 1000) }));`;

/** Serves one run's plan, its one split and its input as S3 would, and discards what is written. */
async function mapOver(file: string, request: object): Promise<{ cpuSeconds: number; peakMb: number }> {
  const { size } = statSync(file);
  const objects: Record<string, unknown> = {
    '/bucket/work/plan.json': {
      sourceHash: SOURCE_HASH,
      runtime: runtimeData(),
      runId: 'run',
      request: { ...request, output: 'out' },
      prepared: {},
      work: 's3://bucket/work',
      partials: 's3://bucket/partials',
    },
    '/bucket/work/splits.jsonl': { id: 'split', pieces: [{ location: 's3://bucket/input', etag: 'etag', size }] },
  };
  let hasReceipt = false;
  const server = createServer(async (incoming, response) => {
    const [path = ''] = incoming.url?.split('?') ?? [];
    await buffer(incoming);
    hasReceipt ||= path === '/bucket/partials/split.json';
    response.setHeader('etag', '"etag"');
    if (path === '/bucket/input') createReadStream(file).pipe(response.setHeader('content-length', size));
    else if (incoming.method === 'GET') response.end(JSON.stringify(objects[path]));
    else response.end(incoming.method === 'POST' ? '<Result><UploadId>1</UploadId></Result>' : '');
  });
  const env = {
    AWS_ENDPOINT_URL: await listen(server),
    AWS_REGION: 'us-east-1',
    AWS_ACCESS_KEY_ID: 'none',
    AWS_SECRET_ACCESS_KEY: 'none',
    AWS_EC2_METADATA_DISABLED: 'true',
  };
  const { stdout } = await promisify(execFile)(process.execPath, ['--input-type=module', '-e', INVOKE], { env });
  server.close();
  if (!hasReceipt) throw new Error(`the mapper did not finish: ${stdout}`);
  return JSON.parse(stdout.trim().split('\n').at(-1) ?? '');
}

const tweets = await dataFile('tweets.jsonl', bytes, () => tweetLines(1));
const cases: [string, string, object][] = [
  ['count one language', tweets, { jobs: ['languages'], languages: ['es'] }],
  [
    'four jobs, three languages',
    tweets,
    { jobs: ['filter', 'bigrams', 'retweets', 'hashtags'], languages: ['ca', 'en', 'es'] },
  ],
  ['default jobs, every language', tweets, {}],
  ['topics', await dataFile('rows.gkg.csv', bytes, () => gkgLines(1)), { jobs: ['topics'] }],
];
console.log(hardware());
printHeader('work', 'MB per CPU second', 'peak MB', 'memory that keeps up with the network (model)');
for (const [title, file, request] of cases) {
  const { cpuSeconds, peakMb } = await mapOver(file, request);
  const speed = statSync(file).size / cpuSeconds;
  printRow(
    title,
    Math.round(speed / 1e6),
    peakMb,
    `${Math.round((MODEL.networkBytesPerSecond / speed) * MB_PER_VCPU)} MB`,
  );
}
