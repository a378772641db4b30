import type { Command } from 'commander';
import { options } from '../../shared/options/declare.ts';
import { anyText, positiveInteger, toggle } from '../../shared/options/kinds.ts';
import { safeJson } from '../../shared/text/safe-json.ts';
import { addFlags, refuseFlags, STACK_FLAG, valuesOf } from '../flags.ts';
import { absolute, refuseUnwritable } from '../local/locations.ts';
import { showRun } from '../print-results.ts';
import { renderTable } from '../terminal/ranking-table.ts';
import { print, printable } from '../terminal/text.ts';

const FLAGS = options('Options', {
  last: { kind: positiveInteger(), default: 20, help: 'how many of the latest runs to list' },
  out: { kind: anyText, argument: 'folder', help: "copy the run's result files to this folder" },
  force: { kind: toggle, help: 'replace the results in an occupied --out folder' },
  json: { kind: toggle, help: 'print JSON instead of tables' },
  stack: STACK_FLAG,
});

const EXAMPLES = `
Examples:
  tallybird runs
  tallybird runs scheduled-2026-06-21T03-00-00Z --out results`;

async function stackRuns(stack: string) {
  return (await import('../cloud/runs.ts')).StackRuns.of(stack);
}

async function listRuns(command: Command): Promise<void> {
  refuseFlags(command, ['--out', '--force'], 'needs the name of a run');
  const { last, json, stack } = valuesOf(command, FLAGS);
  const runs = await (await stackRuns(stack)).latest(last);
  if (json) return print(`${safeJson({ version: 1, runs })}\n`);
  // A name that is cut to fit the line could not be given back to this command.
  const table = renderTable(`Runs of ${stack}`, ['name', 'status', 'started', 'seconds'], runs, Infinity);
  const reasons = runs.flatMap(({ name, reason }) => (reason ? `\n${name}\n  ${printable(reason)}\n` : []));
  return print(table + reasons.join(''));
}

async function attach(name: string, command: Command): Promise<void> {
  refuseFlags(command, ['--last'], 'goes only with the list of runs');
  const { out, force, stack } = valuesOf(command, FLAGS);
  refuseUnwritable(out);
  const runs = await stackRuns(stack);
  await showRun(command, (hooks) => runs.attach(name, { output: out && absolute(out), force }, hooks));
}

export function addRunsCommand(program: Command): void {
  const command = program
    .command('runs')
    .summary('list the runs on AWS, or follow one and fetch its results')
    .description(
      'Lists the runs of the deployed stack, however they were started. Given one, waits for it and prints its results. Ctrl-C leaves the run going.',
    )
    .argument('[run]', "a run's name, or its execution's ARN");
  addFlags(command, FLAGS)
    .addHelpText('after', EXAMPLES)
    .action((name?: string) => (name ? attach(name, command) : listRuns(command)));
}
