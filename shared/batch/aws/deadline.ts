import { InputError } from '../../errors.ts';
import type { Storage } from '../../storage/storage.ts';

/**
 * The same storage, whose reads outside the folder `exempt` fail once `untilMs` has passed. A mapper that Lambda stops
 * cannot say which file it was reading, and is tried again for as long. One that stops itself can name the file, and
 * its fault is a permanent one.
 */
export function withDeadline(storage: Storage, untilMs: number, exempt: string): Storage {
  return Object.assign(Object.create(storage), {
    async *read(...args: Parameters<Storage['read']>) {
      for await (const chunk of storage.read(...args)) {
        if (Date.now() > untilMs && !args[0].startsWith(exempt)) {
          const advice = 'give a smaller --split-size or, if the file is compressed, cut it into smaller ones';
          throw new InputError(`${args[0]}: a mapper did not get through it in Lambda's 15 minutes; ${advice}`);
        }
        yield chunk;
      }
    },
  });
}
