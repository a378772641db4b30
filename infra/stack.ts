import { type App, Stack } from 'aws-cdk-lib';
import { DEFAULT_STACK_NAME } from '../shared/deployment/names.ts';
import { UsageError } from '../shared/errors.ts';
import { parsedOr } from '../shared/text/safe-json.ts';
import { Tallybird } from './tallybird.ts';

/** `-c key=value` always gives a string. */
function decoded(value: unknown): unknown {
  return typeof value === 'string' ? parsedOr(value, value) : value;
}

/** The stack that `cdk deploy` deploys, with the app's context as its settings. */
export function createStack(app: App): Stack {
  const { stackName = DEFAULT_STACK_NAME, ...context } = app.node.getAllContext() ?? {};
  // The CDK's own keys all hold a colon or a hyphen. Any other is a setting, or a misspelt one.
  const settings = Object.entries(context).filter(([key]) => /^\w+$/.test(key));
  const prop = ['bucket', 'encryptionKey', 'vpc'].find((name) => name in context);
  if (prop) throw new UsageError(`"${prop}" is a CDK object: give it as a prop of the construct, in your own app`);
  const stack = new Stack(app, stackName, { description: 'Tallybird: what people are talking about' });
  new Tallybird(stack, 'Tallybird', Object.fromEntries(settings.map(([key, value]) => [key, decoded(value)])));
  return stack;
}
