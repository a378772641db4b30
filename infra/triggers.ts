import { Duration } from 'aws-cdk-lib';
import { Rule, Schedule } from 'aws-cdk-lib/aws-events';
import { SqsQueue } from 'aws-cdk-lib/aws-events-targets';
import type { IFunction } from 'aws-cdk-lib/aws-lambda';
import { SqsEventSource } from 'aws-cdk-lib/aws-lambda-event-sources';
import { Queue, QueueEncryption } from 'aws-cdk-lib/aws-sqs';
import type { IStateMachine } from 'aws-cdk-lib/aws-stepfunctions';
import { Construct } from 'constructs';
import { workLayout } from '../shared/batch/layout.ts';
import {
  LATEST_POINTER,
  METRICS,
  PREFIXES,
  SCHEDULED_RESULTS,
  UPLOAD_SLOTS,
  VARIABLES,
} from '../shared/deployment/names.ts';
import { grantFolders, uploadsTo } from './access.ts';
import type { Foundation, Monitored, Watch } from './foundation.ts';
import { type HandlerProps, handlerFunction } from './function.ts';
import { handlerMetric } from './metric.ts';
import { invokeOn, longestGapHours } from './schedule.ts';
import { MAX_UPLOAD_RUNS } from './settings.ts';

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
    const { settings } = foundation;
    if (settings.uploadTrigger) this.addUploadTrigger();
    if (settings.schedule) this.addSchedule(settings.schedule);
  }

  private addUploadTrigger(): void {
    const { deadLetters, settings } = this.foundation;
    // A burst of uploads waits here, where waiting is free, until there is room for their runs.
    const queue = new Queue(this, 'Uploads', {
      encryption: QueueEncryption.SQS_MANAGED,
      enforceSSL: true,
      visibilityTimeout: Duration.minutes(6),
      retentionPeriod: Duration.days(14),
      // Only failed and throttled deliveries count: this allows for ten hours of them.
      deadLetterQueue: { queue: deadLetters, maxReceiveCount: 100 },
    });
    new Rule(this, 'UploadRule', {
      eventPattern: uploadsTo(this.foundation, PREFIXES.input),
      targets: [new SqsQueue(queue, { deadLetterQueue: deadLetters })],
    });
    const { uploadRuns = Math.min(MAX_UPLOAD_RUNS, Math.ceil(settings.concurrency / 2)) } = settings;
    const environment = { [VARIABLES.uploadQueueUrl]: queue.queueUrl, [VARIABLES.uploadRuns]: String(uploadRuns) };
    const props = { name: 'starter', memoryMb: 256, timeoutSeconds: 60, environment, requeues: true };
    const starter = this.addStarter('Starter', props);
    for (const access of ['read', 'write'] as const) grantFolders(starter, this.foundation, access, [UPLOAD_SLOTS]);
    queue.grantSendMessages(starter);
    this.stateMachine.grantExecution(starter, 'states:DescribeExecution');
    this.watch.graphs.push({ title: 'Uploads waiting', metrics: [queue.metricApproximateNumberOfMessagesVisible()] });
    starter.addEventSource(new SqsEventSource(queue, { batchSize: 10, maxConcurrency: 2 }));
  }

  private addSchedule(expression: string): void {
    const { deadLetters, settings } = this.foundation;
    const environment = {
      [VARIABLES.feeds]: JSON.stringify(settings.feeds),
      [VARIABLES.scheduledResultDays]: JSON.stringify(settings.scheduledResultDays ?? null),
    };
    const props = { name: 'scheduler', memoryMb: 512, timeoutSeconds: 600, environment, isAsynchronous: true };
    const scheduler = this.addStarter('Scheduler', props);
    const target = { deadLetterQueue: deadLetters, permissionId: 'FirstFiring' };
    invokeOn(this, 'ScheduleRule', Schedule.expression(expression), scheduler, target);
    if (settings.scheduledResultDays) {
      grantFolders(scheduler, this.foundation, 'read', [LATEST_POINTER]);
      grantFolders(scheduler, this.foundation, 'remove', [SCHEDULED_RESULTS]);
    }
    if (settings.feeds.length > 0) {
      grantFolders(scheduler, this.foundation, 'read', [PREFIXES.feeds]);
      grantFolders(scheduler, this.foundation, 'write', [
        PREFIXES.feeds,
        workLayout(`${PREFIXES.work}*`).missingSources,
      ]);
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
  private addStarter(id: string, props: HandlerProps): IFunction {
    const { settings } = this.foundation;
    const environment = {
      [VARIABLES.stateMachineArn]: this.stateMachine.stateMachineArn,
      [VARIABLES.defaultRequest]: JSON.stringify(settings.defaultRequest),
      ...props.environment,
    };
    const handler = handlerFunction(this, id, this.foundation, { ...props, environment });
    grantFolders(handler, this.foundation, 'read', [PREFIXES.input]);
    this.stateMachine.grantStartExecution(handler);
    this.watch.functions.push(handler);
    return handler;
  }
}
