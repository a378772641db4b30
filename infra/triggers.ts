import { Duration, Stack } from 'aws-cdk-lib';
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
  scheduledResults,
  schedulesMetric,
  UPLOAD_SLOTS,
  VARIABLES,
} from '../shared/deployment/names.ts';
import { grantFolders, uploadsTo } from './access.ts';
import type { Foundation, Watch } from './foundation.ts';
import { type HandlerProps, handlerFunction } from './function.ts';
import { handlerMetric } from './metric.ts';
import type { CheckedQuestion } from './questions.ts';
import { invokeOn, longestGapHours } from './schedule.ts';
import { MAX_UPLOAD_RUNS } from './settings.ts';

/** An alarm can look back a week at most. */
const MAX_ALARM_HOURS = 168;

/** What starts runs with nobody there: uploads and schedules. */
export class Triggers extends Construct {
  readonly watch: Watch = { functions: [], graphs: [], alarms: [] };

  constructor(
    scope: Construct,
    id: string,
    private readonly foundation: Foundation,
    private readonly stateMachine: IStateMachine,
    questions: readonly CheckedQuestion[],
  ) {
    super(scope, id);
    const { settings } = foundation;
    if (settings.uploadTrigger) this.addUploadTrigger();
    if (settings.schedule) this.addDefaultSchedule(settings.schedule);
    for (const { asked, schedule } of questions) {
      if (!schedule) continue;
      const environment = { [VARIABLES.question]: Stack.of(this).toJsonString(asked) };
      this.addSchedule(new Construct(this, `Question ${asked.name}`), schedule, environment, asked.name);
    }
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
    const environment = {
      [VARIABLES.uploadQueueUrl]: queue.queueUrl,
      [VARIABLES.uploadRuns]: String(uploadRuns),
      [VARIABLES.defaultRequest]: JSON.stringify(settings.defaultRequest),
    };
    const props = { name: 'starter', memoryMb: 256, timeoutSeconds: 60, environment, requeues: true };
    const starter = this.addStarter(this, 'Starter', props);
    grantFolders(starter, this.foundation, 'read', [PREFIXES.input]);
    for (const access of ['read', 'write'] as const) grantFolders(starter, this.foundation, access, [UPLOAD_SLOTS]);
    queue.grantSendMessages(starter);
    this.stateMachine.grantExecution(starter, 'states:DescribeExecution');
    this.watch.graphs.push({ title: 'Uploads waiting', metrics: [queue.metricApproximateNumberOfMessagesVisible()] });
    starter.addEventSource(new SqsEventSource(queue, { batchSize: 10, maxConcurrency: 2 }));
  }

  private addDefaultSchedule(expression: string): void {
    const { feeds, defaultRequest } = this.foundation.settings;
    const scheduler = this.addSchedule(this, expression, {
      [VARIABLES.defaultRequest]: JSON.stringify(defaultRequest),
      [VARIABLES.feeds]: JSON.stringify(feeds),
    });
    grantFolders(scheduler, this.foundation, 'read', [PREFIXES.input]);
    if (feeds.length === 0) return;
    grantFolders(scheduler, this.foundation, 'read', [PREFIXES.feeds]);
    grantFolders(scheduler, this.foundation, 'write', [PREFIXES.feeds, workLayout(`${PREFIXES.work}*`).missingSources]);
    this.watch.alarms.push({
      title: 'Feed unreadable',
      meaning: 'A feed could not be read, so results are incomplete.',
      metric: handlerMetric(this, METRICS.missingSources),
      threshold: 1,
    });
  }

  /** Each schedule has a function of its own, since a Lambda's variables have room for only one large request. */
  private addSchedule(scope: Construct, expression: string, asked: Record<string, string>, question?: string) {
    const { deadLetters, settings } = this.foundation;
    const environment = {
      ...asked,
      [VARIABLES.scheduledResultDays]: JSON.stringify(settings.scheduledResultDays ?? null),
    };
    const props = { name: 'scheduler', memoryMb: 512, timeoutSeconds: 600, environment, isAsynchronous: true };
    const scheduler = this.addStarter(scope, question ? `Scheduler of ${question}` : 'Scheduler', props);
    const target = { deadLetterQueue: deadLetters, permissionId: 'FirstFiring' };
    invokeOn(scope, 'ScheduleRule', Schedule.expression(expression), scheduler, target);
    if (settings.scheduledResultDays) {
      grantFolders(scheduler, this.foundation, 'read', [scheduledResults(question) + LATEST_POINTER]);
      grantFolders(scheduler, this.foundation, 'remove', [scheduledResults(question)]);
    }
    const periods = Math.ceil(longestGapHours(expression) ?? Infinity) + 2;
    if (periods <= MAX_ALARM_HOURS)
      this.watch.alarms.push({
        title: 'Schedule missed',
        subject: question,
        meaning: `The schedule${question ? ` of ${question}` : ''} has not fired for ${periods} hours.`,
        metric: handlerMetric(this, schedulesMetric(question), { period: Duration.hours(1) }),
        threshold: 1,
        periods,
        expectsActivity: true,
      });
    return scheduler;
  }

  /** A function stands between event and state machine because only it can name the execution, and so refuse a repeat. */
  private addStarter(scope: Construct, id: string, props: HandlerProps): IFunction {
    const environment = { [VARIABLES.stateMachineArn]: this.stateMachine.stateMachineArn, ...props.environment };
    const handler = handlerFunction(scope, id, this.foundation, { ...props, environment });
    this.stateMachine.grantStartExecution(handler);
    this.watch.functions.push(handler);
    return handler;
  }
}
