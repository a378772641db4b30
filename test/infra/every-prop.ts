import { RemovalPolicy } from 'aws-cdk-lib';
import { Vpc } from 'aws-cdk-lib/aws-ec2';
import { Key } from 'aws-cdk-lib/aws-kms';
import { Bucket } from 'aws-cdk-lib/aws-s3';
import { Tallybird } from '../../infra/tallybird.ts';

/** The construct as a team with its own archive, key and network would use it. */
export function everyProp(stack) {
  const archive = new Bucket(stack, 'Archive');
  return new Tallybird(stack, 'Trends', {
    prefix: 'team/trends',
    encryptionKey: new Key(stack, 'Key'),
    vpc: new Vpc(stack, 'Network', { natGateways: 1 }),
    removalPolicy: RemovalPolicy.DESTROY,
    readLocations: [archive.s3UrlForObject('posts/')],
    writeLocations: [archive.s3UrlForObject('reports'), 'totals/'],
  });
}
