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
  const stepFunctions = await listen(async (request, response) => {
    const { name, input } = await json(request);
    if (executions.has(name)) return response.writeHead(400).end('{"__type":"ExecutionAlreadyExists"}');
    executions.set(name, JSON.parse(input));
    response.end('{"executionArn":"arn"}');
  });
  const invoke = (name, event) =>
    invokeBundle(name, event, {
      ...s3.env,
      AWS_ENDPOINT_URL: stepFunctions,
      TALLYBIRD_BUCKET: 'my-bucket',
      TALLYBIRD_GRANTS: JSON.stringify(grantsOf({ readLocations: [], writeLocations: [] })),
      TALLYBIRD_CONCURRENCY: '8',
      TALLYBIRD_STATE_MACHINE_ARN: 'arn',
      TALLYBIRD_DEFAULT_REQUEST: '{"top":3}',
      TALLYBIRD_FEEDS: '[]',
      ...env,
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
  return { storage, executions, invoke, run };
}
