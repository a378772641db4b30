/** Yields `start(item)` for each item, having already started the next `count`, to hide first-byte latency. */
export function* startedAhead<T, R>(items: readonly T[], count: number, start: (item: T) => R): Generator<R> {
  const started: R[] = [];
  for (const item of items) {
    if (started.push(start(item)) > count) yield started.shift() as R;
  }
  yield* started;
}
