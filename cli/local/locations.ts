import { createWriteStream, existsSync, mkdirSync, mkdtempSync, rmdirSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { codeOf, UsageError } from '../../shared/errors.ts';
import { mapInputLocations, type ValidRequest } from '../../shared/request.ts';
import { isS3 } from '../../shared/storage/location.ts';
import { openPipe } from './pipes.ts';

export const STANDARD_INPUT = '-';

export function absolute(location: string): string {
  return /^(?:s3|https?):\/\//.test(location) || location === STANDARD_INPUT ? location : resolve(location);
}

function isPipe(location: string): boolean {
  if (location === STANDARD_INPUT) return true;
  try {
    const stats = statSync(location);
    return stats.isFIFO() || stats.isSocket() || stats.isCharacterDevice();
  } catch {
    // Whatever is wrong with the path, the planner names it.
    return false;
  }
}

/** Finds out before a long run, rather than after it, whether a folder can be made or written in. */
export function refuseUnwritable(folder: string | undefined): void {
  if (!folder || isS3(folder)) return;
  let existing = resolve(folder);
  while (!existsSync(existing)) existing = dirname(existing);
  if (!statSync(existing).isDirectory()) throw new UsageError(`${existing}: is a file, and a folder is needed`);
  try {
    rmdirSync(mkdtempSync(join(existing, '.tallybird-')));
  } catch (cause) {
    throw new UsageError(`${folder}: cannot be written to (${codeOf(cause)})`, { cause });
  }
}

/** Makes a request's locations absolute, and saves pipes into `scratch`, where they can be split like files. */
export async function resolveLocally(
  given: ValidRequest,
  scratch: string,
  signal?: AbortSignal,
): Promise<ValidRequest> {
  const request = mapInputLocations(given, absolute);
  const input: string[] = [];
  for (const [index, location] of request.input.entries()) {
    if (!isPipe(location)) {
      input.push(location);
      continue;
    }
    const isStandardInput = location === STANDARD_INPUT || location === '/dev/stdin';
    const folder = join(scratch, `input-${index}`);
    const saved = join(folder, isStandardInput ? 'standard-input' : 'pipe');
    mkdirSync(folder);
    await pipeline(isStandardInput ? process.stdin : openPipe(location), createWriteStream(saved), { signal });
    input.push(saved);
  }
  const { output, tables } = request;
  return {
    ...request,
    input,
    ...(output && { output: absolute(output) }),
    ...(tables && { tables: absolute(tables) }),
  };
}
