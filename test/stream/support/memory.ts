import { missingError } from '../../../shared/storage/storage.ts';

/** A table in memory. Its scan gives `pageSize` items a page, so that a few items make many pages. */
export class MemoryTable {
  partitions = new Map();
  pageSize = 1000;

  async get(keys) {
    return keys.map(({ pk, sk }) => this.partitions.get(pk)?.get(sk));
  }

  async put(item) {
    const partition = this.partitions.get(item.pk) ?? new Map();
    if ((partition.get(item.sk)?.revision ?? -1) >= item.revision) return false;
    this.partitions.set(item.pk, partition.set(item.sk, item));
    return true;
  }

  async *query(pk, { through } = {}) {
    const items = [...(this.partitions.get(pk)?.values() ?? [])].filter(({ sk }) => !through || sk <= through);
    yield* items.sort((a, b) => (a.sk < b.sk ? 1 : -1));
  }

  items() {
    return [...this.partitions.values()].flatMap((partition) => [...partition.values()]);
  }

  async scanOldTotals(after) {
    const all = this.items().filter(({ marks }) => marks);
    const start = all.findIndex(({ pk, sk }) => pk === after?.pk && sk === after?.sk) + 1;
    const items = all.slice(start, start + this.pageSize);
    const last = start + this.pageSize < all.length ? items.at(-1) : undefined;
    return { items, cursor: last && { pk: last.pk, sk: last.sk } };
  }
}

export function memoryStorage() {
  const files = new Map();
  const stat = async (location) => (files.has(location) ? { location, size: files.get(location).length } : undefined);
  return {
    files,
    stat,
    async *list(folder) {
      for (const [location, { length }] of [...files])
        if (location.startsWith(folder)) yield { location, size: length };
    },
    async *read(location, { start, end } = {}) {
      if (!files.has(location)) throw missingError(location);
      yield files.get(location).subarray(start, end);
    },
    async create(location) {
      const chunks = [];
      return {
        write: async (bytes) => void chunks.push(Buffer.from(bytes)),
        close: async () => void files.set(location, Buffer.concat(chunks)),
        abort: async () => {},
      };
    },
    remove: async (location) => void files.delete(location),
  };
}
