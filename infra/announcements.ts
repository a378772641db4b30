import { ArnFormat, Duration, Stack } from 'aws-cdk-lib';
import { type OnEventOptions, Rule } from 'aws-cdk-lib/aws-events';
import { SfnStateMachine } from 'aws-cdk-lib/aws-events-targets';
import { Grant } from 'aws-cdk-lib/aws-iam';
import type { IFunction } from 'aws-cdk-lib/aws-lambda';
import * as sfn from 'aws-cdk-lib/aws-stepfunctions';
import { EventBridgePutEvents, SqsSendMessage } from 'aws-cdk-lib/aws-stepfunctions-tasks';
import { Construct } from 'constructs';
import { RUN_FINISHED } from '../shared/deployment/names.ts';
import { acknowledge } from './access.ts';
import type { Foundation, Watch } from './foundation.ts';
import { handlerFunction } from './function.ts';
import { invoke } from './workflow.ts';

/**
 * Turns the end of each run into the event "Run Finished". The run cannot send that itself: a Catch would defeat
 * redrive, and would miss a run that is stopped or times out.
 */
export class Announcements extends Construct {
  readonly watch: Watch;

  constructor(scope: Construct, id: string, foundation: Foundation, runs: sfn.StateMachine) {
    super(scope, id);
    const { deadLetters } = foundation;
    const announcer = handlerFunction(this, 'Announcer', foundation, {
      name: 'announcer',
      memoryMb: 256,
      timeoutSeconds: 60,
    });
    this.grantFailedChildren(announcer, runs);
    this.watch = { functions: [announcer], graphs: [], alarms: [] };

    const giveUp = new SqsSendMessage(this, 'Keep as a dead letter', {
      queue: deadLetters,
      messageBody: sfn.TaskInput.fromJsonPathAt('$'),
    });
    const describe = invoke(this, 'Describe the run', { lambdaFunction: announcer, resultPath: '$.finished' });
    const put = new EventBridgePutEvents(this, 'Put the event', {
      entries: [{ ...RUN_FINISHED, detail: sfn.TaskInput.fromJsonPathAt('$.finished') }],
    }).addRetry({ interval: Duration.seconds(2), maxAttempts: 8 });
    for (const task of [describe, put]) task.addCatch(giveUp, { resultPath: '$.fault' });
    const machine = new sfn.StateMachine(this, 'StateMachine', {
      comment: 'Tallybird: announces that a run has finished',
      definitionBody: sfn.DefinitionBody.fromChainable(describe.next(put)),
    });
    acknowledge(machine, 'SF1', 'Its history shows its two steps, and what fails becomes a dead letter.');
    acknowledge(machine, 'SF2', 'It has two steps, and nothing to trace.');
    acknowledge(machine, 'IAM5', "The wildcard stands for its function's versions.");

    new Rule(this, 'EndedRule', {
      eventPattern: {
        source: ['aws.states'],
        detailType: ['Step Functions Execution Status Change'],
        // The children of a Map have this ARN with their Map's label added, and so do not match.
        detail: { stateMachineArn: [runs.stateMachineArn], status: ['SUCCEEDED', 'FAILED', 'TIMED_OUT', 'ABORTED'] },
      },
      targets: [new SfnStateMachine(machine, { deadLetterQueue: deadLetters })],
    });
  }

  onRunFinished(id: string, { target, eventPattern, ...options }: OnEventOptions): Rule {
    const { source, detailType } = RUN_FINISHED;
    const rule = new Rule(this, id, options);
    rule.addEventPattern({ source: [source], detailType: [detailType], detail: { stack: [Stack.of(this).stackName] } });
    rule.addEventPattern(eventPattern);
    rule.addTarget(target);
    return rule;
  }

  /** Where a Map failed, only its child says why. */
  private grantFailedChildren(grantee: IFunction, { stateMachineName }: sfn.StateMachine): void {
    const grant = (action: string, resource: string, ending: string) => {
      const parts = { service: 'states', resource, resourceName: stateMachineName + ending };
      const arn = Stack.of(this).formatArn({ ...parts, arnFormat: ArnFormat.COLON_RESOURCE_NAME });
      Grant.addToPrincipal({ grantee, actions: [`states:${action}`], resourceArns: [arn] });
    };
    grant('ListMapRuns', 'execution', ':*');
    grant('ListExecutions', 'mapRun', '/*');
    grant('DescribeExecution', 'execution', '/*');
  }
}
