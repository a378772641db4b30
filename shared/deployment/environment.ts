export function requiredVariable(name: string): string {
  const value = process.env[name];
  if (!value) throw new Error(`the environment variable ${name} is not set`);
  return value;
}

/** For values that the stack wrote after validating them. */
export function jsonVariable<T>(name: string): T {
  return JSON.parse(requiredVariable(name));
}
