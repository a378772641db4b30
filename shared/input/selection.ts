import type { StoredObject } from '../storage/storage.ts';

/** Hidden files, and what Hadoop, macOS, Windows and Office leave beside the real ones. */
const IGNORED = /(?:^|\/)(?:\.[^./]|\.\.[^/]|~\$|__MACOSX\/|(?:_SUCCESS|Thumbs\.db|desktop\.ini)$)/;

export function isIgnoredPath(relativePath: string): boolean {
  return IGNORED.test(relativePath);
}

/** Whether a file found in a folder, at `relativePath` below it, is passed over without a word. */
export function isIgnored(relativePath: string, { size }: Pick<StoredObject, 'size'>): boolean {
  return size === 0 || isIgnoredPath(relativePath);
}
