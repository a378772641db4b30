import { Stack } from 'aws-cdk-lib';
import {
  Alarm,
  AlarmStatusWidget,
  ComparisonOperator,
  Dashboard,
  GraphWidget,
  TreatMissingData,
} from 'aws-cdk-lib/aws-cloudwatch';
import { SnsAction } from 'aws-cdk-lib/aws-cloudwatch-actions';
import { PolicyStatement, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import type { IFunction } from 'aws-cdk-lib/aws-lambda';
import { Topic } from 'aws-cdk-lib/aws-sns';
import { EmailSubscription } from 'aws-cdk-lib/aws-sns-subscriptions';
import { Construct } from 'constructs';
import type { AlarmSpec, Foundation, Watch } from './foundation.ts';

const GRAPHS_PER_ROW = 3;

function labelOf(handler: IFunction): string {
  return handler.node.scope?.node.id ?? handler.node.id;
}

function throttlingAlarm(handler: IFunction): AlarmSpec {
  return {
    title: 'Lambda throttled',
    subject: labelOf(handler),
    meaning: `The ${labelOf(handler)} function has been refused for lack of concurrency for half an hour.`,
    metric: handler.metricThrottles(),
    threshold: 1,
    // A burst of uploads is throttled for some minutes and then finishes by itself.
    periods: 6,
  };
}

/** One dashboard, and alarms to one topic, for whatever the other parts ask to have watched. */
export class Monitoring extends Construct {
  readonly alarmTopic: Topic;

  constructor(scope: Construct, id: string, { deadLetters, settings }: Foundation, watches: readonly Watch[]) {
    super(scope, id);
    this.alarmTopic = new Topic(this, 'Alarms', { enforceSSL: true });
    // Enforcing TLS replaces the topic's default policy, which is what let CloudWatch publish.
    this.alarmTopic.addToResourcePolicy(
      new PolicyStatement({
        principals: [new ServicePrincipal('cloudwatch.amazonaws.com')],
        actions: ['sns:Publish'],
        resources: [this.alarmTopic.topicArn],
        conditions: { StringEquals: { 'aws:SourceAccount': Stack.of(this).account } },
      }),
    );
    if (settings.alarmEmail) this.alarmTopic.addSubscription(new EmailSubscription(settings.alarmEmail));

    const functions = watches.flatMap((watch) => watch.functions);
    const waiting = deadLetters.metricApproximateNumberOfMessagesVisible();
    const alarms = [
      ...watches.flatMap((watch) => watch.alarms),
      ...functions.map(throttlingAlarm),
      { title: 'Dead letters', meaning: 'An event could not be delivered or handled.', metric: waiting, threshold: 1 },
    ].map((spec) => this.addAlarm(spec));

    const graphs = [
      ...watches.flatMap((watch) => watch.graphs),
      {
        title: 'Function errors',
        metrics: functions.map((handler) => handler.metricErrors({ label: labelOf(handler) })),
      },
      {
        title: 'Function throttles',
        metrics: functions.map((handler) => handler.metricThrottles({ label: labelOf(handler) })),
      },
      { title: 'Dead letters', metrics: [waiting] },
    ];
    const dashboard = new Dashboard(this, 'Dashboard');
    dashboard.addWidgets(new AlarmStatusWidget({ title: 'Alarms', alarms, width: 24 }));
    dashboard.addWidgets(
      ...graphs.map(({ title, metrics }) => new GraphWidget({ title, left: metrics, width: 24 / GRAPHS_PER_ROW })),
    );
  }

  private addAlarm(spec: AlarmSpec): Alarm {
    const { title, subject = '', meaning, metric, threshold, periods = 1, expectsActivity } = spec;
    const alarm = new Alarm(this, `${title} ${subject}`.trim(), {
      alarmDescription: `${meaning} See docs/runbook.md#${title.toLowerCase().replaceAll(' ', '-')} in the tallybird package.`,
      metric,
      threshold,
      evaluationPeriods: periods,
      comparisonOperator: expectsActivity
        ? ComparisonOperator.LESS_THAN_THRESHOLD
        : ComparisonOperator.GREATER_THAN_OR_EQUAL_TO_THRESHOLD,
      treatMissingData: expectsActivity ? TreatMissingData.BREACHING : TreatMissingData.NOT_BREACHING,
    });
    alarm.addAlarmAction(new SnsAction(this.alarmTopic));
    return alarm;
  }
}
