import { Duration, RemovalPolicy, Stack } from 'aws-cdk-lib';
import { Grant, Role, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import { Architecture, Code, Function as LambdaFunction, RecursiveLoop, Runtime } from 'aws-cdk-lib/aws-lambda';
import { LogGroup } from 'aws-cdk-lib/aws-logs';
import { Construct } from 'constructs';
import { rootOf } from '../shared/deployment/grants.ts';
import { VARIABLES } from '../shared/deployment/names.ts';
import { acknowledge } from './access.ts';
import { codeOf } from './code.ts';
import type { Foundation } from './foundation.ts';

/** What Lambda does in a function's name to attach it to a VPC. These actions take no narrower resource. */
const NETWORK_ACTIONS = [
  'CreateNetworkInterface',
  'DescribeNetworkInterfaces',
  'DescribeSubnets',
  'DeleteNetworkInterface',
  'AssignPrivateIpAddresses',
  'UnassignPrivateIpAddresses',
].map((action) => `ec2:${action}`);

export interface HandlerProps {
  /** The name of its file in functions/. */
  name: string;
  memoryMb: number;
  timeoutSeconds: number;
  environment?: Record<string, string>;
  /** Invoked by events: what it fails to handle goes to the dead-letter queue. */
  isAsynchronous?: boolean;
  /** It sends messages to the queue that invokes it, which Lambda would stop after about 16 rounds. */
  requeues?: boolean;
}

/** A Lambda from a prebuilt bundle, with its own log group and a role that may do nothing else yet. */
export function handlerFunction(
  parent: Construct,
  id: string,
  { bucket, deadLetters, settings, encryptionKey, network }: Foundation,
  props: HandlerProps,
): LambdaFunction {
  const scope = new Construct(parent, id);
  const logGroup = new LogGroup(scope, 'Logs', {
    retention: settings.logRetentionDays,
    removalPolicy: RemovalPolicy.DESTROY,
  });
  const role = new Role(scope, 'Role', { assumedBy: new ServicePrincipal('lambda.amazonaws.com') });
  logGroup.grantWrite(role);
  // Kinesis and DynamoDB, like S3, use the key in their caller's name.
  encryptionKey?.grantEncryptDecrypt(role);
  if (network) Grant.addToPrincipal({ grantee: role, actions: NETWORK_ACTIONS, resourceArns: ['*'] });
  acknowledge(
    role,
    'IAM5',
    'Wildcards stand only for the keys below the prefixes that this function works in, for the use of its key, and for its network interfaces.',
  );
  acknowledge(scope, 'L1', 'The bundles are built for and tested on Node 24, a supported long-term release.');
  return new LambdaFunction(scope, 'Function', {
    description: `Tallybird ${props.name}`,
    code: Code.fromAsset(codeOf(props.name, settings)),
    handler: 'index.handler',
    runtime: Runtime.NODEJS_24_X,
    architecture: Architecture.ARM_64,
    memorySize: props.memoryMb,
    timeout: Duration.seconds(props.timeoutSeconds),
    role,
    logGroup,
    ...network,
    deadLetterQueue: props.isAsynchronous ? deadLetters : undefined,
    recursiveLoop: props.requeues ? RecursiveLoop.ALLOW : undefined,
    environment: {
      [VARIABLES.stackName]: Stack.of(scope).stackName,
      [VARIABLES.bucket]: rootOf(bucket.bucketName, settings.prefix),
      ...props.environment,
    },
  });
}
