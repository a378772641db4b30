import { Aws, Duration, RemovalPolicy, Stack } from 'aws-cdk-lib';
import type { IFunction } from 'aws-cdk-lib/aws-lambda';
import { LogGroup } from 'aws-cdk-lib/aws-logs';
import * as sfn from 'aws-cdk-lib/aws-stepfunctions';
import { LambdaInvoke, type LambdaInvokeProps } from 'aws-cdk-lib/aws-stepfunctions-tasks';
import type { Construct } from 'constructs';
import type { Stage } from '../shared/batch/layout.ts';
import { PREFIXES, RUN_TIMEOUT_HOURS } from '../shared/deployment/names.ts';
import { acknowledge, grantFolders } from './access.ts';
import type { Foundation } from './foundation.ts';
import { RETRIERS } from './retries.ts';

export type BatchFunctions = Record<
  'planner' | 'mapper' | 'heavyMapper' | 'combiner' | 'publisher' | 'writer',
  IFunction
>;

export function invoke(scope: Construct, id: string, props: LambdaInvokeProps): LambdaInvoke {
  const task = new LambdaInvoke(scope, id, { payloadResponseOnly: true, retryOnServiceExceptions: false, ...props });
  for (const retrier of RETRIERS) task.addRetry(retrier);
  return task;
}

/**
 * Reads its manifest from S3 and writes its children's replies there. The CDK's own reader and
 * writer would grant the whole bucket, and drop the writer unless a feature flag is on.
 */
class StageMap extends sfn.DistributedMap {
  constructor(
    scope: Construct,
    id: string,
    private readonly stage: Stage,
    private readonly foundation: Foundation,
  ) {
    super(scope, id, {
      label: id,
      maxConcurrency: foundation.settings.concurrency,
      // Express children end at five minutes, retries included.
      mapExecutionType: sfn.StateMachineType.STANDARD,
      itemSelector: {
        'work.$': '$.work',
        stage,
        'task.$': '$$.Map.Item.Value',
        ...(stage === 'combine' && { 'pass.$': '$.pass.number' }),
      },
      resultPath: sfn.JsonPath.DISCARD,
    });
  }

  override toStateJson(queryLanguage?: sfn.QueryLanguage): object {
    const Bucket = this.foundation.bucket.bucketName;
    const s3 = `arn:${Stack.of(this).partition}:states:::s3`;
    return {
      ...super.toStateJson(queryLanguage),
      ItemReader: {
        Resource: `${s3}:getObject`,
        ReaderConfig: { InputType: 'JSON' },
        Parameters: { Bucket, 'Key.$': `$.manifests.${this.stage}` },
      },
      ResultWriter: {
        Resource: `${s3}:putObject`,
        Parameters: { Bucket, Prefix: `${this.foundation.settings.prefix}${PREFIXES.work}map-runs` },
      },
    };
  }
}

/** Plan, map, merge, combine and publish; docs/architecture.md draws it. It has no Catch, so that redrive works. */
export function createWorkflow(scope: Construct, foundation: Foundation, functions: BatchFunctions): sfn.StateMachine {
  const { settings } = foundation;
  const fanOut = (id: string, stage: Stage, lambdaFunction: IFunction) =>
    new StageMap(scope, id, stage, foundation).itemProcessor(invoke(scope, `${id} task`, { lambdaFunction }));
  const plan = invoke(scope, 'Plan', {
    lambdaFunction: functions.planner,
    payload: sfn.TaskInput.fromObject({ 'runId.$': '$$.Execution.Name', 'request.$': '$' }),
  });
  const publish = invoke(scope, 'Publish', { lambdaFunction: functions.publisher });
  const done = new sfn.Succeed(scope, 'Done');
  publish.next(
    new sfn.Choice(scope, 'Results too large?')
      .when(sfn.Condition.isNotPresent('$.next'), done)
      .when(sfn.Condition.stringEquals('$.next', 'render'), fanOut('Render', 'render', functions.writer).next(publish))
      .otherwise(fanOut('Join', 'join', functions.writer).next(publish)),
  );
  const map = new StageMap(scope, 'Map', 'map', foundation).itemProcessor(
    new sfn.Choice(scope, 'Heavy file?')
      .when(
        sfn.Condition.isPresent('$.task.isHeavy'),
        invoke(scope, 'Heavy map task', { lambdaFunction: functions.heavyMapper }),
      )
      .otherwise(invoke(scope, 'Map task', { lambdaFunction: functions.mapper })),
  );
  const combine = fanOut('Combine', 'combine', functions.combiner);
  const mergeIfMany = new sfn.Choice(scope, 'Many partials?')
    .when(
      sfn.Condition.numberGreaterThan('$.tasks.merge', 0),
      fanOut('Merge', 'merge', functions.combiner).next(combine),
    )
    .otherwise(combine);
  const mapIfNew = new sfn.Choice(scope, 'Anything new?')
    .when(sfn.Condition.numberGreaterThan('$.tasks.map', 0), map.next(mergeIfMany))
    .otherwise(mergeIfMany);
  const secondRound = invoke(scope, 'Plan second round', {
    lambdaFunction: functions.planner,
    payload: sfn.TaskInput.fromObject({ 'work.$': '$.work' }),
  }).next(
    new sfn.Choice(scope, 'Any repeats?')
      .when(sfn.Condition.numberGreaterThan('$.tasks.combine', 0), mapIfNew)
      .otherwise(publish),
  );
  const nextPass = new sfn.Pass(scope, 'Next pass', {
    parameters: { 'number.$': 'States.MathAdd($.pass.number, 1)', 'last.$': '$.pass.last' },
    resultPath: '$.pass',
  });
  combine.next(
    new sfn.Choice(scope, 'Counted it all?')
      .when(sfn.Condition.numberLessThanJsonPath('$.pass.number', '$.pass.last'), nextPass.next(combine))
      .when(sfn.Condition.booleanEquals('$.findsRepeats', true), secondRound)
      .otherwise(publish),
  );
  const endIfUnchanged = new sfn.Choice(scope, 'Same as the latest?')
    .when(sfn.Condition.isPresent('$.unchanged'), done)
    .otherwise(mapIfNew);

  const destination = new LogGroup(scope, 'RunLogs', {
    // Under this prefix a group needs no entry of its own in the account's log policy, whose size is limited.
    logGroupName: `/aws/vendedlogs/states/${Aws.STACK_NAME}-tallybird`,
    retention: settings.logRetentionDays,
    removalPolicy: RemovalPolicy.DESTROY,
  });
  const stateMachine = new sfn.StateMachine(scope, 'StateMachine', {
    comment: 'Tallybird: ranks what the input talks about',
    definitionBody: sfn.DefinitionBody.fromChainable(plan.next(endIfUnchanged)),
    timeout: Duration.hours(RUN_TIMEOUT_HOURS),
    logs: { destination, level: sfn.LogLevel.ERROR },
  });
  grantFolders(stateMachine, foundation, 'read', [PREFIXES.work]);
  grantFolders(stateMachine, foundation, 'write', [PREFIXES.work]);
  grantFolders(stateMachine, foundation, 'listParts', [PREFIXES.work]);
  acknowledge(
    stateMachine,
    'SF1',
    'Errors are logged; every event of thousands of children would cost more than the run.',
  );
  acknowledge(stateMachine, 'SF2', 'X-Ray does not follow Distributed Map children; logs carry the run id.');
  acknowledge(
    stateMachine,
    'IAM5',
    "Log delivery takes no resource; other wildcards are the work prefix, its functions' versions and its own executions.",
  );
  return stateMachine;
}
