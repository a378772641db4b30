import { type Command, Option } from 'commander';
import { EXPORT_FORMAT_NAMES, type Request } from '../../shared/request.ts';

/** The flags that say what else is written, and what is hidden in it. */
export function addResultFlags(command: Command): Command {
  return command
    .addOption(
      new Option('--export <format>', 'write the selected posts to --out as one table').choices(EXPORT_FORMAT_NAMES),
    )
    .option('--pseudonymise <keyfile>', 'replace account ids and handles in all results by a hash with this key');
}

export function resultOptionsOf(command: Command): Pick<Request, 'export' | 'pseudonymise'> {
  const options = command.opts();
  return { export: options.export, pseudonymise: options.pseudonymise };
}
