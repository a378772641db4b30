import { InputError, messageOf } from '../errors.ts';
import { httpStatusOf } from './s3-client.ts';
import { changedError, missingError } from './storage.ts';

/** Why S3 will not hand over an object that it has. The answer to a HEAD request has no body, and so no reason. */
function refusalOf({ name, message, StorageClass }: Error & { StorageClass?: string }): string {
  if (name === 'InvalidObjectState') return `archived: restore it${StorageClass ? ` from ${StorageClass}` : ''}`;
  return /^(?:Unknown|UnknownError|Access Denied)?$/.test(message) ? 'access denied' : `access denied: ${message}`;
}

/** Turns a fault of the SDK into one that names the object, and that is an `InputError` if a retry cannot mend it. */
export function explain(error: unknown, location: string): Error {
  if (error instanceof InputError) return error;
  const status = httpStatusOf(error);
  if (status === 412) return changedError(location);
  const { name } = error as Error;
  if (status === 403 || name.startsWith('KMS.'))
    return new InputError(`${location}: ${refusalOf(error as Error)}`, { cause: error });
  if (name === 'NoSuchBucket') return new InputError(`${location}: no such bucket`);
  if (status === 404 && name !== 'NoSuchUpload') return missingError(location);
  return new Error(`${location}: ${messageOf(error)}`, { cause: error });
}
