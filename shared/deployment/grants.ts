import { UsageError } from '../errors.ts';
import { mapInputLocations, type ValidRequest } from '../request.ts';
import { asFolder, isS3 } from '../storage/location.ts';
import { PREFIXES, TABLES } from './names.ts';

/** Folders that requests may name: `s3://` URLs, or prefixes of the stack's bucket. */
export interface Grants {
  read: string[];
  write: string[];
  /** No run may write here, even where `write` holds a folder around it. */
  reserved?: string[];
}

/** The stack's own folders, and those that its settings add. */
export function grantsOf(settings: { readLocations: string[]; writeLocations: string[]; tables?: boolean }): Grants {
  const { readLocations, writeLocations, tables } = settings;
  return {
    read: [PREFIXES.input, PREFIXES.uploads, PREFIXES.feeds, PREFIXES.results, ...readLocations.map(asFolder)],
    write: [PREFIXES.results, ...(tables ? [TABLES] : []), ...writeLocations.map(asFolder)],
  };
}

/** Where a stack keeps its folders: `bucket`, or `bucket/prefix`. */
export function rootOf(bucketName: string, prefix = ''): string {
  return `${bucketName}/${prefix}`.slice(0, -1);
}

export function inBucket(root: string, location: string): string {
  return isS3(location) ? location : `s3://${root}/${location}`;
}

/** Makes a request's locations absolute, and refuses any that the stack was not granted. */
export function resolveInCloud(request: ValidRequest, root: string, grants: Grants, runId: string): ValidRequest {
  const check = (given: string, access: 'read' | 'write') => {
    if (/^https?:\/\//i.test(given)) {
      throw new UsageError(`${given}: a request cannot fetch a URL; list feeds in the stack setting "feeds"`);
    }
    const location = inBucket(root, given);
    if (/\/\.\.?(?:\/|$)/.test(location)) throw new UsageError(`${given}: "." and ".." mean nothing in an S3 key`);
    const isReserved = (folder: string) => asFolder(location).startsWith(inBucket(root, folder));
    if (access === 'write' && grants.reserved?.some(isReserved))
      throw new UsageError(`${location}: the stream's totals are kept there; choose another folder`);
    const folders = grants[access].map((folder) => inBucket(root, folder));
    if (folders.includes(asFolder(location))) return asFolder(location);
    if (folders.some((folder) => location.startsWith(folder))) return location;
    const allowed = grants[access].join(', ');
    throw new UsageError(
      `${location}: the stack may ${access} only ${allowed}; add it to the stack setting "${access}Locations"`,
    );
  };
  const output = asFolder(check(request.output ?? PREFIXES.results + runId, 'write'));
  const tables = request.tables && { tables: asFolder(check(request.tables, 'write')) };
  return { ...mapInputLocations(request, (location) => check(location, 'read')), output, ...tables };
}
