#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import manifest from '../package.json' with { type: 'json' };
import { codeOf, messageOf, UsageError } from '../shared/errors.ts';
import { COMMANDS } from './commands/registry.ts';
import { INTERRUPTED_STATUS, wasInterrupted } from './interrupt.ts';
import { shortened, styled } from './terminal/text.ts';

function exitStatusFor(error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (wasInterrupted()) return INTERRUPTED_STATUS;
  // The reader has what it wanted, as with `| head`.
  if (codeOf(error) === 'EPIPE') return 0;
  process.stderr.write(`${styled('red', 'error:', process.stderr)} ${shortened(messageOf(error))}\n`);
  if (process.env.TALLYBIRD_DEBUG) console.error(error);
  return error instanceof UsageError ? 2 : 1;
}

const program = new Command('tallybird')
  .description('Tells you what people are talking about, in archives and live streams of posts and news.')
  .version(manifest.version)
  .showHelpAfterError('Try "tallybird run FILE", or add --help to any command.')
  .exitOverride();
for (const addCommand of COMMANDS) addCommand(program);

// The SDK's notice about future Node versions is for this package's maintainers, not its users.
process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';
// A failed write reaches its own caller; unheard, the same error here would end the process untidily.
process.stdout.on('error', () => {});

program.parseAsync().catch((error: unknown) => {
  process.exitCode = exitStatusFor(error);
});
