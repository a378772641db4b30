import { inBucket } from '../../shared/deployment/grants.ts';
import { OUTPUTS } from '../../shared/deployment/names.ts';
import { STREAM_OUTPUTS, STREAM_PREFIXES } from '../../shared/deployment/stream-names.ts';
import { UsageError } from '../../shared/errors.ts';
import type { OwnJob } from '../../shared/jobs/own/definition.ts';
import { anyStorage as storage } from '../../shared/storage/any.ts';
import { DynamoTable } from '../../shared/stream/dynamodb/dynamo.ts';
import { storedInCloud } from '../../shared/stream/dynamodb/stored.ts';
import { createKinesisClient, putEnvelopes } from '../../shared/stream/kinesis/kinesis.ts';
import { Producer, type ProducerState } from '../../shared/stream/kinesis/producer.ts';
import { StateFolder, settingsOf } from '../../shared/stream/local/state.ts';
import type { StreamRequest } from '../../shared/stream/options.ts';
import { pump, type StreamStats } from '../../shared/stream/pump.ts';
import { readingOf } from '../../shared/stream/reading.ts';
import { checkedRequest } from '../../shared/stream/request.ts';
import type { WindowRules } from '../../shared/stream/rules.ts';
import { checkedSelection, selectionFlags } from '../../shared/stream/selection.ts';
import type { StoredStream } from '../../shared/stream/stored.ts';
import { rootOfStack, stackOutputs } from '../cloud/stack.ts';
import type { StreamHooks } from './local.ts';
import type { ValidStreamOptions } from './options.ts';
import { loadQuestions } from './request.ts';
import { openSources } from './sources.ts';

async function findStream(stackName: string) {
  const outputs = await stackOutputs(stackName);
  const bucket = rootOfStack(outputs);
  const streamName = outputs.required(STREAM_OUTPUTS.stream, 'deploy it without -c stream=false');
  return {
    streamName,
    requireTotals: () => outputs.required(STREAM_OUTPUTS.totals, 'deploy it without -c totals=false'),
    tableName: outputs.required(STREAM_OUTPUTS.table),
    rules: JSON.parse(outputs.required(STREAM_OUTPUTS.rules)) as WindowRules,
    request: JSON.parse(outputs.optional(STREAM_OUTPUTS.request) ?? '{}') as StreamRequest,
    ownJobs: JSON.parse(outputs.optional(OUTPUTS.ownJobs) ?? '[]') as OwnJob[],
    totalsFolder: inBucket(bucket, STREAM_PREFIXES.totals),
    windowFolder: inBucket(bucket, STREAM_PREFIXES.windows),
  };
}

/** A user's job reads a post where the source is read, so this machine needs the very code that the stack has. */
function refuseOtherJobs(stackName: string, there: readonly OwnJob[], here: readonly OwnJob[]): void {
  const notIn = (jobs: readonly OwnJob[]) => (job: OwnJob) =>
    !jobs.some((other) => other.fingerprint === job.fingerprint);
  const [lacking, extra] = [there.find(notIn(here)), here.find(notIn(there))];
  const stream = `the stream of the stack "${stackName}"`;
  if (lacking)
    throw new UsageError(`${stream} runs your job "${lacking.name}": give the deployed file with --job-file`);
  if (extra) throw new UsageError(`${stream} does not run job "${extra.name}": name it in the setting "streamRequest"`);
}

/** Reads the sources here and sends their posts to the stack's Kinesis stream. */
export async function streamToCloud(
  given: ValidStreamOptions,
  stackName: string,
  hooks: StreamHooks,
): Promise<StreamStats> {
  const options = checkedSelection(given);
  const { streamName, rules, ...stack } = await findStream(stackName);
  const { request, questions } = await loadQuestions(options.jobFiles, hooks.warn, (here) => {
    const request = checkedRequest(stack.request, stack.ownJobs);
    refuseOtherJobs(stackName, request.ownJobs ?? [], here);
    return request;
  });
  const sources = await openSources(options, rules, readingOf(questions, options, request), hooks.warn);
  const settings = settingsOf(rules, options, stackName);
  const state = options.state ? new StateFolder<ProducerState>(options.state, settings) : undefined;
  const client = createKinesisClient();
  try {
    const producer = new Producer({
      send: (envelopes) => putEnvelopes(client, streamName, envelopes),
      questionsId: questions.id,
      state: state?.saved,
      save: async (next) => state?.save(next),
      warn: hooks.warn,
    });
    await hooks.onStart?.(sources.some(({ isLive }) => isLive));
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
    facts: {
      source: `the stack ${stackName}`,
      selection: selectionFlags(stream.request).join(' '),
      thresholds: { alert: stream.rules.alertThreshold, alertScore: stream.request.alertScore },
    },
    totals(kind, languages, top) {
      requireTotals();
      return stored.totals(kind, languages, top);
    },
  };
}
