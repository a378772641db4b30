import type { Context } from 'aws-lambda';
import { jsonVariable, requiredVariable } from '../../shared/deployment/environment.ts';
import { STREAM_VARIABLES } from '../../shared/deployment/stream-names.ts';
import { DynamoTable } from '../../shared/stream/dynamodb/dynamo.ts';
import type { HostedOptions } from '../../shared/stream/kinesis/hosted-producer.ts';
import { createKinesisClient, putEnvelopes } from '../../shared/stream/kinesis/kinesis.ts';
import { logger } from './handler.ts';
import { questions } from './stream-request.ts';

const kinesis = createKinesisClient();
const table = new DynamoTable(requiredVariable(STREAM_VARIABLES.table));

/** Enough to send and save what has been read. */
const CLOSING_MS = 10_000;

/** For a function that feeds the stream. Its signal aborts after `maxMs`, or shortly before Lambda would end it. */
export function hostedOptions(context: Context, maxMs = Infinity): HostedOptions & { signal: AbortSignal } {
  return {
    table,
    rules: jsonVariable(STREAM_VARIABLES.rules),
    questionsId: questions.id,
    send: (envelopes) => putEnvelopes(kinesis, requiredVariable(STREAM_VARIABLES.stream), envelopes),
    signal: AbortSignal.timeout(Math.max(0, Math.min(maxMs, context.getRemainingTimeInMillis() - CLOSING_MS))),
    warn: (message) => logger.warn(message),
  };
}
