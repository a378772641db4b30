import type { Command } from 'commander';
import { DEFAULT_STACK_NAME } from '../../shared/deployment/names.ts';
import { safeJson } from '../../shared/text/safe-json.ts';
import { positiveInteger } from '../flags/values.ts';
import { absolute, refuseUnwritable } from '../local/locations.ts';
import { showRun } from '../print-results.ts';
import { refuseFlags } from '../stream/flags.ts';
import { renderTable } from '../terminal/ranking-table.ts';
import { print } from '../terminal/text.ts';

const DEFAULT_LAST = 20;

const EXAMPLES = `
Examples:
  tallybird runs
  tallybird runs scheduled-2026-06-21T03-00-00Z --out results`;

async function stackRuns(command: Command) {
  return (await import('../cloud/runs.ts')).StackRuns.of(command.opts().stack);
}

async function listRuns(command: Command): Promise<void> {
  refuseFlags(command, ['--out', '--force'], 'needs the name of a run');
  const { last = DEFAULT_LAST, json, stack } = command.opts();
  const runs = await (await stackRuns(command)).latest(last);
  if (json) return print(`${safeJson({ version: 1, runs })}\n`);
  // A name that is cut to fit the line could not be given back to this command.
  return print(renderTable(`Runs of ${stack}`, ['name', 'status', 'started', 'seconds'], runs, Infinity));
}

async function attach(name: string, command: Command): Promise<void> {
  refuseFlags(command, ['--last'], 'goes only with the list of runs');
  const { out, force } = command.opts();
  refuseUnwritable(out);
  const runs = await stackRuns(command);
  await showRun(command, (options) => runs.attach(name, { output: out && absolute(out), force }, options));
}

export function addRunsCommand(program: Command): void {
  const command = program
    .command('runs')
    .summary('list the runs on AWS, or follow one and fetch its results')
    .description(
      'Lists the runs of the deployed stack, however they were started. Given one, waits for it and prints its results. Ctrl-C leaves the run going.',
    )
    .argument('[run]', "a run's name, or its execution's ARN")
    .option('--last <N>', `how many of the latest runs to list (default: ${DEFAULT_LAST})`, positiveInteger)
    .option('--out <folder>', "copy the run's result files to this folder")
    .option('--force', 'replace the results in an occupied --out folder')
    .option('--json', 'print JSON instead of tables')
    .option('--stack <name>', 'the deployed stack', DEFAULT_STACK_NAME)
    .addHelpText('after', EXAMPLES)
    .action((name?: string) => (name ? attach(name, command) : listRuns(command)));
}
