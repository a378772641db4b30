import type { Storage } from './storage.ts';

export interface ReadWatcher {
  onBytes?(bytes: number): void;
  /** Called before the reader sees the fault, which it may then pass over. */
  onFault?(error: unknown): void;
}

/** The same storage, telling `watcher` how its reads go. */
export function watched(storage: Storage, watcher: ReadWatcher): Storage {
  return Object.assign(Object.create(storage), {
    async *read(...args: Parameters<Storage['read']>) {
      try {
        for await (const chunk of storage.read(...args)) {
          watcher.onBytes?.(chunk.length);
          yield chunk;
        }
      } catch (error) {
        watcher.onFault?.(error);
        throw error;
      }
    },
  });
}
