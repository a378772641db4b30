// A CDK app for the construct of 0.1, with every prop of that release.
import type { Stack } from 'aws-cdk-lib';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import type { ITopic } from 'aws-cdk-lib/aws-sns';
import type { IStateMachine } from 'aws-cdk-lib/aws-stepfunctions';
import { Tallybird, type TallybirdProps } from 'tallybird/cdk';

export const PROPS = {
  concurrency: 20,
  readLocations: ['s3://news-archive/gkg/'],
  writeLocations: ['totals/daily/'],
  defaultRequest: { languages: ['es'], top: 50 },
  feeds: [{ label: 'owl', url: 'https://example.org/rss' }],
  uploadTrigger: true,
  schedule: 'cron(0 3 * * ? *)',
  alarmEmail: 'ops@example.org',
  malformedAlarmPercent: 2,
  logRetentionDays: 7,
  stream: true,
  shards: 2,
  window: '10m',
  slide: '1m',
  lateness: '30s',
  alert: 5,
  totals: true,
  collectorUrl: 'https://mastodon.example',
  collectorTokenParameter: '/tallybird/token',
  collectorTokenSecret: 'tallybird/token',
} satisfies TallybirdProps;

interface TeamProps extends TallybirdProps {
  team: string;
}

export class TeamTrends extends Tallybird {
  constructor(stack: Stack, { team, ...props }: TeamProps) {
    super(stack, team, props);
  }
}

(stack: Stack, bucket: IBucket): { bucket: IBucket; stateMachine: IStateMachine; alarmTopic: ITopic }[] => [
  new Tallybird(stack, 'Plain'),
  new Tallybird(stack, 'Trends', { ...PROPS, bucket, schedule: false }),
];

// @ts-expect-error: the props have types.
({ concurrency: 'many' }) satisfies TallybirdProps;
