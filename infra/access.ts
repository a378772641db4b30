import { ArnFormat, Stack, Validations } from 'aws-cdk-lib';
import { Grant, type IGrantable } from 'aws-cdk-lib/aws-iam';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import type { IConstruct } from 'constructs';
import { isS3, parseS3 } from '../shared/storage/location.ts';

const ACTIONS = {
  read: ['s3:GetObject'],
  write: ['s3:PutObject', 's3:AbortMultipartUpload'],
  listParts: ['s3:ListMultipartUploadParts'],
  remove: ['s3:DeleteObject'],
};

/** Tells cdk-nag, where it runs, why a rule does not apply. */
export function acknowledge(scope: IConstruct, rule: string, reason: string): void {
  Validations.of(scope).acknowledge({ id: `AwsSolutions-${rule}`, reason });
}

/** Grants access below these folders, each a prefix of `bucket` or an `s3://` URL, and no further. */
export function grantFolders(
  grantee: IGrantable,
  bucket: IBucket,
  access: keyof typeof ACTIONS,
  folders: readonly string[],
): void {
  const targets = folders.map((folder) => {
    if (!isS3(folder)) return { bucketArn: bucket.bucketArn, key: folder };
    const { bucket: resource, key } = parseS3(folder);
    const parts = { service: 's3', region: '', account: '', resource, arnFormat: ArnFormat.NO_RESOURCE_NAME };
    return { bucketArn: Stack.of(bucket).formatArn(parts), key };
  });
  Grant.addToPrincipal({
    grantee,
    actions: ACTIONS[access],
    resourceArns: targets.map(({ bucketArn, key }) => `${bucketArn}/${key}*`),
  });
  if (access === 'write') bucket.encryptionKey?.grantEncryptDecrypt(grantee);
  if (access !== 'read') return;
  // Without this on the whole bucket, S3 answers "denied" for a key that is merely missing.
  Grant.addToPrincipal({
    grantee,
    actions: ['s3:ListBucket'],
    resourceArns: [...new Set(targets.map(({ bucketArn }) => bucketArn))],
  });
  bucket.encryptionKey?.grantDecrypt(grantee);
}
