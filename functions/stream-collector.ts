import { MetricUnit } from '@aws-lambda-powertools/metrics';
import { GetParameterCommand, SSMClient } from '@aws-sdk/client-ssm';
import { scheduleEvent } from '../shared/batch/aws/events.ts';
import { requiredVariable } from '../shared/deployment/environment.ts';
import { CHECKPOINT_KEYS, COLLECTOR_METRICS, STREAM_VARIABLES } from '../shared/deployment/stream-names.ts';
import { produceWithCheckpoint } from '../shared/stream/kinesis/hosted-producer.ts';
import { QUIET_MS } from '../shared/stream/sources/arrival-watch.ts';
import { networkSource } from '../shared/stream/sources/network.ts';
import { handlerOf, logger, metrics } from './support/handler.ts';
import { hostedOptions } from './support/stream.ts';
import { reading } from './support/stream-request.ts';

/** It is called every minute, and the next call catches up on the rest of it from the cursor. */
const LISTEN_MS = 55_000;
const FLUSH_MS = 5000;

const ssm = new SSMClient();

async function readToken(): Promise<string | undefined> {
  const Name = process.env[STREAM_VARIABLES.tokenParameter];
  if (!Name) return undefined;
  const { Parameter } = await ssm.send(new GetParameterCommand({ Name, WithDecryption: true }));
  return Parameter?.Value?.trim();
}

export const handler = handlerOf(scheduleEvent, async (_, context) => {
  const options = { ...hostedOptions(context, LISTEN_MS), flushMs: FLUSH_MS };
  const source = networkSource(requiredVariable(STREAM_VARIABLES.collectorUrl), {
    reading,
    // An outage then shows as failed calls, which the alarm watches.
    failsFast: true,
    token: await readToken(),
    tokenPlace: 'the secret or parameter that the stack setting collectorTokenSecret or collectorTokenParameter names',
  });
  const reachedMs = await produceWithCheckpoint(CHECKPOINT_KEYS.collector + source.name, source, options);
  const ageMs = Math.max(0, Date.now() - reachedMs);
  metrics.addMetric(COLLECTOR_METRICS.cursorAge, MetricUnit.Milliseconds, ageMs);
  if (ageMs > QUIET_MS) logger.warn('no newer post has arrived', { since: new Date(reachedMs).toISOString() });
});
