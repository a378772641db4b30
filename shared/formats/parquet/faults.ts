import { InputError } from '../../errors.ts';

/** A column needs more memory than a limit allows. */
export class TooLargeError extends InputError {}

export function damagedError(what: string, cause?: unknown): InputError {
  return new InputError(`is a damaged Parquet file: ${what}`, { cause });
}

/** Runs a step of decoding. Bad bytes show as errors of any class, which become errors of the input. */
export function decoding<T>(part: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw damagedError(`${part} cannot be decoded (${(error as Error).message})`, error);
  }
}
