import * as v from 'valibot';
import { UsageError } from '../errors.ts';

export function wholeNumber(min: number, max = Infinity, message?: string) {
  const text = message ?? `must be a whole number ${max < Infinity ? `from ${min} to ${max}` : `of at least ${min}`}`;
  return v.pipe(v.number(text), v.safeInteger(text), v.minValue(min, text), v.maxValue(max, text));
}

/** Validates `given`, or throws a one-line error that names the key. `subject` is what it is called there. */
export function parseOrRefuse<Schema extends v.GenericSchema>(
  schema: Schema,
  given: unknown,
  subject: string,
): v.InferOutput<Schema> {
  const result = v.safeParse(schema, given, { abortEarly: false });
  if (result.success) return result.output;
  const isUnknownKey = (issue: v.BaseIssue<unknown>) => issue.type === 'strict_object' && issue.expected === 'never';
  // A misspelt key also makes the right one missing, and the misspelling is the cause.
  const issue = result.issues.find(isUnknownKey) ?? result.issues[0];
  const key = v.getDotPath(issue);
  if (key === null) throw new UsageError(`the ${subject} must be a JSON object`);
  if (isUnknownKey(issue)) throw new UsageError(`unknown key "${key}" in the ${subject}`);
  if (issue.input === undefined) throw new UsageError(`the ${subject} needs "${key}"`);
  throw new UsageError(`"${key}" ${issue.message}, not ${JSON.stringify(issue.input).slice(0, 80)}`);
}
