import { Command, CommanderError } from 'commander';
import manifest from '../package.json' with { type: 'json' };
import { messageOf, UsageError } from '../shared/errors.ts';
import { addCommands } from './commands/registry.ts';
import { INTERRUPTED_STATUS, wasInterrupted } from './interrupt.ts';
import { OutputClosedError, shortened, styled } from './terminal/text.ts';

function exitStatusFor(error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (wasInterrupted()) return INTERRUPTED_STATUS;
  // The reader has what it wanted, as with `| head`.
  if (error instanceof OutputClosedError) return 0;
  process.stderr.write(`${styled('red', 'error:', process.stderr)} ${shortened(messageOf(error))}\n`);
  if (process.env.TALLYBIRD_DEBUG) console.error(error);
  return error instanceof UsageError ? 2 : 1;
}

const program = new Command('tallybird')
  .description('Tells you what people are talking about, in archives and live streams of posts and news.')
  .version(manifest.version)
  .showHelpAfterError('Try "tallybird run FILE", or add --help to any command.')
  .exitOverride();
addCommands(program, process.argv[2]);

// The SDK's notice about future Node versions is for this package's maintainers, not its users.
process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';
// Without a listener, a failed write would crash the process. `print` reports its own failures,
// and a message that nobody reads is no reason to give up the work.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

program.parseAsync().catch((error: unknown) => {
  process.exitCode = exitStatusFor(error);
});
