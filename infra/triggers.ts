import { Duration, Stack } from 'aws-cdk-lib';
import { Rule, type RuleProps, Schedule } from 'aws-cdk-lib/aws-events';
import { LambdaFunction } from 'aws-cdk-lib/aws-events-targets';
import { CfnPermission, type IFunction } from 'aws-cdk-lib/aws-lambda';
import type { IStateMachine } from 'aws-cdk-lib/aws-stepfunctions';
import { Construct } from 'constructs';
import { workLayout } from '../shared/batch/layout.ts';
import { METRICS, PREFIXES, VARIABLES } from '../shared/cloud/names.ts';
import { grantFolders } from './access.ts';
import type { Foundation, Monitored, Watch } from './foundation.ts';
import { type HandlerProps, handlerFunction } from './function.ts';
import { handlerMetric } from './metric.ts';
import { longestGapHours } from './schedule.ts';

/** An alarm can look back a week at most. */
const MAX_ALARM_HOURS = 168;

/** What starts runs with nobody there: uploads and the schedule. */
export class Triggers extends Construct implements Monitored {
  readonly watch: Watch = { functions: [], graphs: [], alarms: [] };

  constructor(
    scope: Construct,
    id: string,
    private readonly foundation: Foundation,
    private readonly stateMachine: IStateMachine,
  ) {
    super(scope, id);
    const { bucket, settings } = foundation;
    if (settings.uploadTrigger) {
      const detail = { bucket: { name: [bucket.bucketName] }, object: { key: [{ prefix: PREFIXES.input }] } };
      const eventPattern = { source: ['aws.s3'], detailType: ['Object Created'], detail };
      this.addTrigger('Starter', { name: 'starter', memoryMb: 256, timeoutSeconds: 60 }, { eventPattern });
    }
    if (settings.schedule) this.addSchedule(settings.schedule);
  }

  private addSchedule(expression: string): void {
    const { bucket, settings } = this.foundation;
    const environment = { [VARIABLES.feeds]: JSON.stringify(settings.feeds) };
    const props = { name: 'scheduler', memoryMb: 512, timeoutSeconds: 600, environment };
    const scheduler = this.addTrigger('Scheduler', props, { schedule: Schedule.expression(expression) });
    if (settings.feeds.length > 0) {
      grantFolders(scheduler, bucket, 'read', [PREFIXES.feeds]);
      grantFolders(scheduler, bucket, 'write', [PREFIXES.feeds, workLayout(`${PREFIXES.work}*`).missingSources]);
      const metric = handlerMetric(this, METRICS.missingSources);
      this.watch.alarms.push({
        title: 'Feed unreadable',
        meaning: 'A feed could not be read, so results are incomplete.',
        metric,
        threshold: 1,
      });
    }
    const periods = Math.ceil(longestGapHours(expression) ?? Infinity) + 2;
    if (periods > MAX_ALARM_HOURS) return;
    this.watch.alarms.push({
      title: 'Schedule missed',
      meaning: `The schedule has not fired for ${periods} hours.`,
      metric: handlerMetric(this, METRICS.schedules, { period: Duration.hours(1) }),
      threshold: 1,
      periods,
      expectsActivity: true,
    });
  }

  /** A function stands between event and state machine because only it can name the execution, and so refuse a repeat. */
  private addTrigger(id: string, props: HandlerProps, rule: RuleProps) {
    const { bucket, deadLetters, settings } = this.foundation;
    const environment = {
      [VARIABLES.stateMachineArn]: this.stateMachine.stateMachineArn,
      [VARIABLES.defaultRequest]: JSON.stringify(settings.defaultRequest),
      ...props.environment,
    };
    const handler = handlerFunction(this, id, this.foundation, { ...props, environment, isAsynchronous: true });
    grantFolders(handler, bucket, 'read', [PREFIXES.input]);
    this.stateMachine.grantStartExecution(handler);
    const created = new Rule(this, `${id}Rule`, {
      ...rule,
      targets: [new LambdaFunction(handler, { deadLetterQueue: deadLetters })],
    });
    // A rate schedule fires as it is created, before the permission that names it can exist.
    if (rule.schedule) created.node.addDependency(this.permitAccountRules(handler));
    this.watch.functions.push(handler);
    return handler;
  }

  private permitAccountRules(handler: IFunction): CfnPermission {
    return new CfnPermission(this, 'FirstFiring', {
      action: 'lambda:InvokeFunction',
      functionName: handler.functionArn,
      principal: 'events.amazonaws.com',
      sourceArn: Stack.of(this).formatArn({ service: 'events', resource: 'rule', resourceName: '*' }),
    });
  }
}
