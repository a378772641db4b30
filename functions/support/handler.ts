import { Logger } from '@aws-lambda-powertools/logger';
import { Metrics } from '@aws-lambda-powertools/metrics';
import middy from '@middy/core';
import type { Context } from 'aws-lambda';
import type { GenericSchema, InferOutput } from 'valibot';
import { withFieldNames } from '../../shared/batch/aws/field-names.ts';
import { METRIC_NAMESPACE } from '../../shared/deployment/names.ts';
import { isPermanent } from '../../shared/errors.ts';
import { parseOrRefuse } from '../../shared/text/schema.ts';

export const logger = new Logger();
export const metrics = new Metrics({ namespace: METRIC_NAMESPACE });

/** A Lambda handler that parses its event, logs with its context and publishes its metrics. */
export function handlerOf<Schema extends GenericSchema, Reply>(
  schema: Schema,
  handle: (event: InferOutput<Schema>, context: Context) => Promise<Reply>,
) {
  const finish = () => {
    if (metrics.hasStoredMetrics()) metrics.publishStoredMetrics();
    logger.resetKeys();
  };
  return middy((event: unknown, context: Context) => handle(parseOrRefuse(schema, event, 'event'), context))
    .before(({ context }) => logger.addContext(context))
    .after(finish)
    .onError(({ error }) => {
      // The cause of a failed execution is for its user: one line, no trace.
      if (isPermanent(error)) Object.assign(error, { message: withFieldNames(error.message), stack: '' });
      logger.error('failed', { error });
      finish();
    });
}
