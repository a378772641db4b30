import { UsageError } from '../errors.ts';

const S3_SCHEME = 's3://';

export function isS3(location: string): boolean {
  return location.startsWith(S3_SCHEME);
}

/** Keys are taken literally, never URL-decoded. */
export function parseS3(location: string): { bucket: string; key: string } {
  const [, bucket, key = ''] = /^s3:\/\/([^/]+)(?:\/(.*))?$/s.exec(location) ?? [];
  if (!bucket) throw new UsageError(`${location}: expected s3://bucket/key`);
  return { bucket, key };
}

export function asFolder(location: string): string {
  return location.endsWith('/') ? location : `${location}/`;
}

export function joinLocation(folder: string, ...names: string[]): string {
  return asFolder(folder) + names.join('/');
}

export function baseName(location: string): string {
  return location.slice(location.lastIndexOf('/') + 1);
}
