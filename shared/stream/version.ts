import { InputError } from '../errors.ts';

/** The format version of everything that a stream stores: local state, window files, Kinesis records and table items. */
export const STREAM_FORMAT_VERSION = 1;

export function checkVersion(version: unknown, where: string): void {
  if (version === STREAM_FORMAT_VERSION) return;
  throw new InputError(
    `${where}: has format version ${JSON.stringify(version)}, and this Tallybird reads version ${STREAM_FORMAT_VERSION}`,
  );
}
