import { ArnFormat, Stack, Validations } from 'aws-cdk-lib';
import type { EventPattern } from 'aws-cdk-lib/aws-events';
import { Grant, type IGrantable } from 'aws-cdk-lib/aws-iam';
import type { IConstruct } from 'constructs';
import { isS3, parseS3 } from '../shared/storage/location.ts';
import type { Foundation } from './foundation.ts';

export const ACTIONS = {
  read: ['s3:GetObject'],
  write: ['s3:PutObject', 's3:AbortMultipartUpload'],
  listParts: ['s3:ListMultipartUploadParts'],
  remove: ['s3:DeleteObject'],
};

/** Tells cdk-nag, where it runs, why a rule does not apply. */
export function acknowledge(scope: IConstruct, rule: string, reason: string): void {
  Validations.of(scope).acknowledge({ id: `AwsSolutions-${rule}`, reason });
}

/** Grants access below these folders, each one of the stack's own or an `s3://` URL, and no further. */
export function grantFolders(
  grantee: IGrantable,
  { bucket, settings, encryptionKey }: Foundation,
  access: keyof typeof ACTIONS,
  folders: readonly string[],
): void {
  const targets = folders.map((folder) => {
    if (!isS3(folder)) return { bucketArn: bucket.bucketArn, key: settings.prefix + folder };
    const { bucket: resource, key } = parseS3(folder);
    const parts = { service: 's3', region: '', account: '', resource, arnFormat: ArnFormat.NO_RESOURCE_NAME };
    return { bucketArn: Stack.of(bucket).formatArn(parts), key };
  });
  Grant.addToPrincipal({
    grantee,
    actions: ACTIONS[access],
    resourceArns: targets.map(({ bucketArn, key }) => `${bucketArn}/${key}*`),
  });
  const bucketKey = bucket.encryptionKey ?? encryptionKey;
  if (access === 'write') bucketKey?.grantEncryptDecrypt(grantee);
  if (access !== 'read') return;
  // Without this on the whole bucket, S3 answers "denied" for a key that is merely missing.
  Grant.addToPrincipal({
    grantee,
    actions: ['s3:ListBucket'],
    resourceArns: [...new Set(targets.map(({ bucketArn }) => bucketArn))],
  });
  bucketKey?.grantDecrypt(grantee);
}

/** The pattern of the events for new objects in one of the stack's folders. */
export function uploadsTo({ bucket, settings }: Foundation, folder: string): EventPattern {
  const detail = { bucket: { name: [bucket.bucketName] }, object: { key: [{ prefix: settings.prefix + folder }] } };
  return { source: ['aws.s3'], detailType: ['Object Created'], detail };
}
