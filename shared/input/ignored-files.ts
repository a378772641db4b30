import type { StoredObject } from '../storage/storage.ts';
import { publishedFile } from '../text/gkg-names.ts';
import { mayBeContext } from './companions.ts';
import { isDocumentation } from './other-kinds.ts';

/** Hidden files, and what Hadoop, macOS, Windows and Office leave beside the real ones. */
const IGNORED = /(?:^|\/)(?:\.[^./]|\.\.[^/]|~\$|__MACOSX\/|(?:_SUCCESS|Thumbs\.db|desktop\.ini)$)/;

export function isIgnoredPath(relativePath: string): boolean {
  return IGNORED.test(relativePath);
}

/** Whether a file found in a folder, at `relativePath` below it, is passed over without a word. */
export function isIgnored(relativePath: string, { size }: Pick<StoredObject, 'size'>): boolean {
  // An empty GDELT file is a download that failed, and a hole in the news.
  return (size === 0 && !publishedFile(relativePath)) || isIgnoredPath(relativePath);
}

/** Whether a file is reason for an unattended run. One over a README alone could only fail, and raise an alarm. */
export function startsRun(relativePath: string, object: Pick<StoredObject, 'size'>): boolean {
  return (
    object.size > 0 && !isIgnoredPath(relativePath) && !isDocumentation(relativePath) && !mayBeContext(relativePath)
  );
}
