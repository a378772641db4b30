import { App } from 'aws-cdk-lib';
import { UsageError } from '../shared/errors.ts';
import { createStack } from './stack.ts';

try {
  createStack(new App());
} catch (error) {
  if (!(error instanceof UsageError)) throw error;
  console.error(`error: ${error.message}`);
  process.exit(2);
}
