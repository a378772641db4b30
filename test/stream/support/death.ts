class Death extends Error {}

/** The same table, storage and topic, with `around(write)` called in place of every write. */
export function withWrites({ table, storage, publish, ...rest }, around) {
  const guarded =
    (write) =>
    (...args) =>
      around(() => write(...args));
  const create = async (location) => {
    const writer = await storage.create(location);
    return { ...writer, close: guarded(writer.close) };
  };
  return {
    ...rest,
    table: table && Object.assign(Object.create(table), { put: guarded(table.put.bind(table)) }),
    storage: { ...storage, create, remove: guarded(storage.remove) },
    publish: guarded(publish),
  };
}

/** Runs `work`, which dies once `writes` writes of any kind have taken effect. Returns whether it lived. */
export async function livesThrough(writes, services, work) {
  let left = writes;
  const mortal = withWrites(services, async (write) => {
    if (left-- <= 0) throw new Death();
    const isLast = left === 0;
    const result = await write();
    if (isLast) throw new Death();
    return result;
  });
  try {
    await work(mortal);
  } catch (error) {
    if (!(error instanceof Death)) throw error;
  }
  return left > 0;
}
