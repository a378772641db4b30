import type { Command } from 'commander';
import { DEFAULT_STACK_NAME } from '../../shared/deployment/names.ts';

/** `--cloud` and `--stack`. `meaning` says what the former does for this command. */
export function addCloudFlags(command: Command, meaning: string): Command {
  return command
    .optionsGroup('AWS:')
    .option('--cloud', meaning)
    .option('--stack <name>', 'the deployed stack', DEFAULT_STACK_NAME);
}
