import { baseName } from '../../storage/location.ts';
import type { Storage, StoredObject } from '../../storage/storage.ts';
import { digest } from '../plan/splits.ts';
import type { Upload } from './events.ts';

function urlDecoded(key: string): string {
  try {
    return decodeURIComponent(key.replaceAll('+', ' '));
  } catch {
    return key;
  }
}

/**
 * The object that an event is about, unless it has since been replaced or removed. Whether
 * EventBridge URL-encodes keys is not documented, so the ETag decides between the two readings.
 */
export async function findUpload(storage: Storage, { bucket, object }: Upload): Promise<StoredObject | undefined> {
  for (const key of new Set([object.key, urlDecoded(object.key)])) {
    const found = await storage.stat(`s3://${bucket.name}/${key}`);
    if (found && (!object.etag || found.etag === object.etag.replaceAll('"', ''))) return found;
  }
  return undefined;
}

/** The same for a repeated event, and another for every new version of the object. */
export function uploadRunName({ object }: Upload, { location, etag }: StoredObject): string {
  const readable = baseName(location)
    .replace(/[^\w-]+/g, '-')
    .slice(0, 48);
  return `upload-${readable}-${digest([location, etag, object['version-id'], object.sequencer]).slice(0, 20)}`;
}
