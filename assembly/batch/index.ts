// The loops over a whole batch of records. `shared/engine/memory.ts` loads them.
export const FREE_MEMORY: usize = (__heap_base + 15) & ~15;
