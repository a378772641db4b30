import { InputError } from '../../errors.ts';

export function damagedError(what: string, cause?: unknown): InputError {
  return new InputError(`is a damaged Parquet file: ${what}`, { cause });
}

/** Runs a step of decoding. The library reports bad bytes with errors of any class, which become errors of the input. */
export function decoding<T>(part: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw damagedError(`${part} cannot be decoded (${(error as Error).message})`, error);
  }
}
