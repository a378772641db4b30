import { InputError } from '../../errors.ts';
import type { Storage } from '../../storage/storage.ts';

/** A function stops reading this long before Lambda would stop it, to write out what it has. */
const RESERVE_MS = 45_000;

const OUT_OF_TIME = {
  mapper:
    "a mapper did not get through it in Lambda's 15 minutes; give a smaller --split-size or, if the file is compressed, cut it into smaller ones",
  planner:
    "the planner was still looking for places to cut large files, this one among them, after Lambda's 15 minutes; run on a part of the input first, since a later run on all of it reuses that work",
};

/**
 * The same storage, whose reads outside the folder `exempt` fail once the Lambda's time is nearly up. A function that
 * Lambda stops cannot say which file it was reading, and is tried again for as long. One that stops itself can name
 * the file, and its fault is a permanent one.
 */
export function withDeadline(
  storage: Storage,
  reader: keyof typeof OUT_OF_TIME,
  remainingMs: number,
  exempt: string,
): Storage {
  const untilMs = Date.now() + remainingMs - RESERVE_MS;
  return Object.assign(Object.create(storage), {
    async *read(...args: Parameters<Storage['read']>) {
      const [location] = args;
      for await (const chunk of storage.read(...args)) {
        if (Date.now() > untilMs && !location.startsWith(exempt))
          throw new InputError(`${location}: ${OUT_OF_TIME[reader]}`);
        yield chunk;
      }
    },
  });
}
