import { Argument, type Command } from 'commander';
import { UsageError } from '../../shared/errors.ts';
import { addCloudFlags } from '../flags/cloud.ts';
import { list, positiveInteger, top } from '../flags/values.ts';
import { addWindowViewFlags, refuseFlags } from '../stream/flags.ts';

const KINDS = ['hashtags', 'users', 'windows'] as const;

const EXAMPLES = `
Examples:
  tallybird top users --state state --lang es --top 20
  tallybird top hashtags --cloud --lang es
  tallybird top windows --cloud --serve`;

async function showTop(kind: (typeof KINDS)[number], command: Command): Promise<void> {
  const { state, cloud } = command.opts();
  if (Boolean(state) === Boolean(cloud)) throw new UsageError('give either --state <folder> or --cloud');
  if (state) refuseFlags(command, ['--stack'], 'needs --cloud');
  if (kind === 'windows')
    refuseFlags(command, ['--lang'], 'cannot split stored windows: give it to "tallybird stream"');
  else refuseFlags(command, ['--last', '--serve', '--port', '--language-map'], 'goes only with "top windows"');
  await (await import('../stream/run-top.ts')).runTop(kind, command.opts());
}

export function addTopCommand(program: Command): void {
  const command = program
    .command('top')
    .summary('read what a stream has stored')
    .description('Reads the running totals or the latest windows of a stream, which may still be running.')
    .addArgument(new Argument('<what>', 'what to show').choices(KINDS))
    .option('--state <folder>', 'the folder given to "tallybird stream --state"')
    .option('--lang <es,ca>', 'rank each of these languages by itself (default: all together)', list)
    .option('--top <N|all>', 'rows per ranking (default: 10)', top)
    .option('--json', 'print JSON instead of tables')
    .optionsGroup('Windows:')
    .option('--last <N>', 'how many of the latest windows (default: 10)', positiveInteger);
  addCloudFlags(addWindowViewFlags(command), 'read the deployed stream')
    .addHelpText('after', EXAMPLES)
    .action((kind) => showTop(kind, command));
}
