import { inBucket } from '../../shared/deployment/grants.ts';
import { STREAM_OUTPUTS, STREAM_PREFIXES } from '../../shared/deployment/stream-names.ts';
import { anyStorage as storage } from '../../shared/storage/any.ts';
import { DynamoTable } from '../../shared/stream/dynamodb/dynamo.ts';
import { storedInCloud } from '../../shared/stream/dynamodb/stored.ts';
import { createKinesisClient, putEnvelopes } from '../../shared/stream/kinesis/kinesis.ts';
import { Producer, type ProducerState } from '../../shared/stream/kinesis/producer.ts';
import { StateFolder, settingsOf } from '../../shared/stream/local/state.ts';
import { pump, type StreamStats } from '../../shared/stream/pump.ts';
import type { WindowRules } from '../../shared/stream/rules.ts';
import type { StreamSelection } from '../../shared/stream/selection.ts';
import type { StoredStream } from '../../shared/stream/stored.ts';
import { rootOfStack, stackOutputs } from '../cloud/stack.ts';
import type { StreamHooks } from './local.ts';
import type { ValidStreamOptions } from './options.ts';
import { openSources } from './sources.ts';

async function findStream(stackName: string) {
  const output = await stackOutputs(stackName);
  const bucket = rootOfStack(output);
  const streamName = output(STREAM_OUTPUTS.stream, 'deploy it without -c stream=false');
  const optionalOutput = (name: string) => {
    try {
      return output(name);
    } catch {
      return undefined;
    }
  };
  return {
    streamName,
    requireTotals: () => output(STREAM_OUTPUTS.totals, 'deploy it without -c totals=false'),
    tableName: output(STREAM_OUTPUTS.table),
    rules: JSON.parse(output(STREAM_OUTPUTS.rules)) as WindowRules,
    selection: JSON.parse(optionalOutput(STREAM_OUTPUTS.selection) ?? '{}') as StreamSelection,
    totalsFolder: inBucket(bucket, STREAM_PREFIXES.totals),
    windowFolder: inBucket(bucket, STREAM_PREFIXES.windows),
  };
}

/** Reads the sources here and sends their posts to the stack's Kinesis stream. */
export async function streamToCloud(
  options: ValidStreamOptions,
  stackName: string,
  hooks: StreamHooks,
): Promise<StreamStats> {
  const { streamName, rules, selection } = await findStream(stackName);
  const sources = await openSources(options, rules, hooks.warn, selection);
  const settings = settingsOf(rules, options, stackName);
  const state = options.state ? new StateFolder<ProducerState>(options.state, settings) : undefined;
  const client = createKinesisClient();
  try {
    const producer = new Producer({
      send: (envelopes) => putEnvelopes(client, streamName, envelopes),
      state: state?.saved,
      save: async (next) => state?.save(next),
      warn: hooks.warn,
    });
    hooks.onStart?.(sources.some(({ isLive }) => isLive));
    await pump(sources, producer, { ...hooks, rules });
    return producer.position.stats;
  } finally {
    client.destroy();
    state?.close();
  }
}

export async function deployedStream(stackName: string): Promise<StoredStream> {
  const { tableName, requireTotals, ...stream } = await findStream(stackName);
  const stored = storedInCloud({ ...stream, table: new DynamoTable(tableName), storage });
  return {
    ...stored,
    totals(kind, languages, top) {
      requireTotals();
      return stored.totals(kind, languages, top);
    },
  };
}
