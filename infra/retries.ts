import { Duration } from 'aws-cdk-lib';
import { Errors, JitterType, type RetryProps } from 'aws-cdk-lib/aws-stepfunctions';
import { PERMANENT_ERROR_NAMES } from '../shared/errors.ts';

const jittered = { jitterStrategy: JitterType.FULL, backoffRate: 2, interval: Duration.seconds(2) };

/** For every Lambda task. The first retrier that matches decides. */
export const RETRIERS: readonly RetryProps[] = [
  { errors: [...PERMANENT_ERROR_NAMES], maxAttempts: 0 },
  // Waits a minute on average, for about five hours in all: a burst of runs shares a small quota.
  { errors: ['Lambda.TooManyRequestsException'], ...jittered, maxDelay: Duration.minutes(2), maxAttempts: 300 },
  // About eight minutes in all.
  {
    errors: [
      'Lambda.ServiceException',
      'Lambda.AWSLambdaException',
      'Lambda.SdkClientException',
      'Lambda.ClientExecutionTimeoutException',
      'Lambda.Unknown',
    ],
    ...jittered,
    maxDelay: Duration.minutes(2),
    maxAttempts: 13,
  },
  // A task that hung gets one more chance. A mapper with too much to read stops itself earlier, with an InputError.
  { errors: ['Sandbox.Timedout', 'TimeoutError'], ...jittered, maxAttempts: 1 },
  // Whatever else a handler threw, after the SDK's own retries. About seven seconds in all.
  { errors: [Errors.TASKS_FAILED], ...jittered, maxAttempts: 3 },
];
