import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { grantsOf } from '../../shared/deployment/grants.ts';
import { readJson, writeBytes } from '../../shared/storage/objects.ts';
import { S3Storage } from '../../shared/storage/s3.ts';
import { invokeBundle } from '../support/lambda.ts';
import { startS3 } from '../support/s3.ts';

export const lambdaEvent = (name) => JSON.parse(readFileSync(`events/lambda/${name}.json`, 'utf8'));

export async function listen(handle) {
  const server = createServer(handle).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

/** The built batch handlers around a local S3 with these objects, and a StartExecution that keeps each name once. */
export async function deployed(objects = {}, env = {}) {
  const s3 = await startS3(['my-bucket']);
  onTestFinished(s3.stop);
  const storage = new S3Storage(s3.client);
  for (const [key, content] of Object.entries(objects)) await writeBytes(storage, `s3://my-bucket/${key}`, content);
  const executions = new Map();
  const [running, queued] = [new Set(), []];
  const services = await listen(async (request, response) => {
    const { name, input, executionArn, MessageBody } = await json(request);
    const refuse = (type) => response.writeHead(400).end(JSON.stringify({ __type: type }));
    if (MessageBody) {
      queued.push(MessageBody);
      return response.end(JSON.stringify({ MD5OfMessageBody: createHash('md5').update(MessageBody).digest('hex') }));
    }
    if (executionArn) {
      const runId = executionArn.split(':').at(-1);
      if (!executions.has(runId)) return refuse('ExecutionDoesNotExist');
      return response.end(JSON.stringify({ status: running.has(runId) ? 'RUNNING' : 'SUCCEEDED' }));
    }
    if (executions.has(name)) return refuse('ExecutionAlreadyExists');
    executions.set(name, JSON.parse(input));
    response.end('{"executionArn":"arn"}');
  });
  const invoke = (name, event, more = {}) =>
    invokeBundle(name, event, {
      ...s3.env,
      AWS_ENDPOINT_URL: services,
      TALLYBIRD_BUCKET: 'my-bucket',
      TALLYBIRD_GRANTS: JSON.stringify(grantsOf({ readLocations: [], writeLocations: [] })),
      TALLYBIRD_CONCURRENCY: '8',
      TALLYBIRD_STATE_MACHINE_ARN: 'arn',
      TALLYBIRD_DEFAULT_REQUEST: '{"top":3}',
      TALLYBIRD_UPLOAD_RUNS: '1',
      TALLYBIRD_UPLOAD_QUEUE_URL: `${services}/queue`,
      TALLYBIRD_FEEDS: '[]',
      TALLYBIRD_MAX_DOLLARS: 'null',
      TALLYBIRD_SCHEDULED_RESULT_DAYS: 'null',
      ...env,
      ...more,
    });
  /** Calls the four handlers in turn and returns the publisher's outcome. */
  const run = async (runId, request) => {
    const { reply: plan } = await invoke('planner', { runId, request });
    for (const [stage, name] of [
      ['map', 'mapper'],
      ['combine', 'combiner'],
    ]) {
      for (const task of await readJson(storage, `s3://my-bucket/${plan.manifests[stage]}`))
        await invoke(name, { work: plan.work, stage, task });
    }
    return invoke('publisher', plan);
  };
  return { storage, executions, running, queued, invoke, run };
}
