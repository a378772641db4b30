/**
 * Makes a value when it is first asked for. Patterns with Unicode's properties are kept so, since parsing all of them
 * would slow every start.
 */
export function once<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}
