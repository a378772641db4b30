import { Stack } from 'aws-cdk-lib';
import { Metric, type MetricOptions } from 'aws-cdk-lib/aws-cloudwatch';
import type { Construct } from 'constructs';
import { METRIC_NAMESPACE } from '../shared/deployment/names.ts';

/** A metric that this stack's handlers publish. It is summed unless `options` says otherwise. */
export function handlerMetric(scope: Construct, metricName: string, options: MetricOptions = {}): Metric {
  const dimensionsMap = { service: Stack.of(scope).stackName };
  return new Metric({ namespace: METRIC_NAMESPACE, metricName, dimensionsMap, statistic: 'Sum', ...options });
}
