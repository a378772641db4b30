import { type Command, InvalidArgumentError, Option } from 'commander';
import { UsageError } from '../../shared/errors.ts';

function port(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65_535) throw new InvalidArgumentError('Give a port from 0 to 65535.');
  return Number(text);
}

/** How windows are shown, for both commands that show them. */
export function addWindowViewFlags(command: Command): Command {
  return command
    .option('--language-map <file>', 'name languages by a table of tab-separated codes and names')
    .option('--serve', 'show a live page on this machine')
    .addOption(
      new Option('--port <N>', 'the port of that page (default: a free one)').argParser(port).implies({ serve: true }),
    );
}

/** Refuses the first of these flags that was given, since ignoring it would mislead. */
export function refuseFlags(command: Command, flags: readonly string[], reason: string): void {
  const given = command.options.find(
    (option) => flags.includes(option.long ?? '') && command.getOptionValueSource(option.attributeName()) === 'cli',
  );
  if (given) throw new UsageError(`${given.long} ${reason}`);
}
