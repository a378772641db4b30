import { Duration } from 'aws-cdk-lib';
import type { ITable } from 'aws-cdk-lib/aws-dynamodb';
import { Schedule } from 'aws-cdk-lib/aws-events';
import { Grant } from 'aws-cdk-lib/aws-iam';
import type { IFunction } from 'aws-cdk-lib/aws-lambda';
import type { Construct } from 'constructs';
import { COMPACTOR, STREAM_PREFIXES, STREAM_VARIABLES } from '../shared/deployment/stream-names.ts';
import { grantFolders } from './access.ts';
import type { Foundation } from './foundation.ts';
import { handlerFunction } from './function.ts';
import { invokeOn } from './schedule.ts';

/** The function that folds the totals' log, on a schedule. */
export function addCompactor(scope: Construct, foundation: Foundation, table: ITable, consumer: IFunction): IFunction {
  const grantee = handlerFunction(scope, 'Compactor', foundation, {
    name: 'stream-compactor',
    memoryMb: COMPACTOR.memoryMb,
    timeoutSeconds: 900,
    environment: { [STREAM_VARIABLES.table]: table.tableName },
  });
  const actions = ['BatchGetItem', 'PutItem', 'Query', 'Scan'].map((action) => `dynamodb:${action}`);
  Grant.addToPrincipal({ grantee, actions, resourceArns: [table.tableArn] });
  for (const access of ['read', 'write', 'remove'] as const)
    grantFolders(grantee, foundation, access, [STREAM_PREFIXES.totals]);

  const interval = Duration.minutes(COMPACTOR.everyMinutes);
  // The next call is the retry.
  grantee.configureAsyncInvoke({ retryAttempts: 0, maxEventAge: interval });
  const target = { retryAttempts: 0, deadLetterQueue: foundation.deadLetters };
  const rule = invokeOn(scope, 'CompactorRule', Schedule.rate(interval), grantee, target);
  // In an upgrade, the old totals must not be carried over while the old consumer still adds to them.
  rule.node.addDependency(consumer.node.defaultChild!);
  return grantee;
}
