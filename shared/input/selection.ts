import { baseName } from '../storage/location.ts';
import type { StoredObject } from '../storage/storage.ts';

/** Whether a file found in a folder, at `relativePath` below it, is passed over without a word. */
export function isIgnored(relativePath: string, { size }: Pick<StoredObject, 'size'>): boolean {
  return size === 0 || /(?:^|\/)\./.test(relativePath) || baseName(relativePath) === '_SUCCESS';
}
