import type { IMetric } from 'aws-cdk-lib/aws-cloudwatch';
import type { ISecurityGroup, IVpc } from 'aws-cdk-lib/aws-ec2';
import type { IKey } from 'aws-cdk-lib/aws-kms';
import type { IFunction } from 'aws-cdk-lib/aws-lambda';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import type { ValidSettings } from './settings.ts';

/** What every part of the stack is built on. */
export interface Foundation {
  bucket: IBucket;
  /** Takes events that could not be delivered or handled. */
  deadLetters: IQueue;
  settings: ValidSettings;
  encryptionKey?: IKey;
  network?: { vpc: IVpc; securityGroups: ISecurityGroup[] };
}

export interface AlarmSpec {
  /** Also the heading of its entry in docs/runbook.md. */
  title: string;
  /** Tells apart alarms that share a title. */
  subject?: string;
  meaning: string;
  metric: IMetric;
  /** The alarm goes off at or above this, in `periods` periods in a row (default 1). */
  threshold: number;
  periods?: number;
  /** Turns it round: it goes off below the threshold, and on silence. */
  expectsActivity?: boolean;
}

/** What a part of the stack wants on the dashboard and in alarms. */
export interface Watch {
  /** Watched for errors and throttling. */
  functions: IFunction[];
  graphs: { title: string; metrics: IMetric[] }[];
  alarms: AlarmSpec[];
}
