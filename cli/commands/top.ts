import { Argument, type Command } from 'commander';
import { UsageError } from '../../shared/errors.ts';
import { addFlags, refuseFlags, valuesOf } from '../flags.ts';
import { TOP_FLAGS } from '../stream/flags.ts';

const KINDS = ['hashtags', 'users', 'windows'] as const;

const EXAMPLES = `
Examples:
  tallybird top users --state state --lang es --top 20
  tallybird top hashtags --cloud --lang es
  tallybird top windows --cloud --serve`;

async function showTop(kind: (typeof KINDS)[number], command: Command): Promise<void> {
  const flags = valuesOf(command, TOP_FLAGS);
  const { state, cloud } = flags;
  if (Boolean(state) === Boolean(cloud)) throw new UsageError('give either --state <folder> or --cloud');
  if (state) refuseFlags(command, ['--stack'], 'needs --cloud');
  if (kind === 'windows')
    refuseFlags(command, ['--lang'], 'cannot split stored windows: give it to "tallybird stream"');
  else refuseFlags(command, ['--last', '--serve', '--port', '--language-map'], 'goes only with "top windows"');
  await (await import('../stream/run-top.ts')).runTop(kind, flags);
}

export function addTopCommand(program: Command): void {
  const command = program
    .command('top')
    .summary('read what a stream has stored')
    .description('Reads the running totals or the latest windows of a stream, which may still be running.')
    .addArgument(new Argument('<what>', 'what to show').choices(KINDS));
  addFlags(command, TOP_FLAGS)
    .addHelpText('after', EXAMPLES)
    .action((kind) => showTop(kind, command));
}
