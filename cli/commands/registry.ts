import type { Command } from 'commander';
import { addBackfillCommand } from './backfill.ts';
import { addExploreCommand } from './explore.ts';
import { addFeedsCommand } from './feeds.ts';
import { addInspectCommand } from './inspect.ts';
import { addJobsCommand } from './jobs.ts';
import { addRunCommand } from './run.ts';
import { addRunsCommand } from './runs.ts';
import { addShowCommand } from './show.ts';
import { addStreamCommand } from './stream.ts';
import { addTopCommand } from './top.ts';

/** Every command, in the order of `--help`. Each loads what only it needs when it runs. */
const COMMANDS: Record<string, (program: Command) => void> = {
  run: addRunCommand,
  explore: addExploreCommand,
  show: addShowCommand,
  inspect: addInspectCommand,
  jobs: addJobsCommand,
  runs: addRunsCommand,
  backfill: addBackfillCommand,
  stream: addStreamCommand,
  top: addTopCommand,
  feeds: addFeedsCommand,
};

/** Adds only the command that is `named`, which starts it sooner, or all if there is none of that name. */
export function addCommands(program: Command, named = ''): void {
  for (const add of Object.hasOwn(COMMANDS, named) ? [COMMANDS[named]!] : Object.values(COMMANDS)) add(program);
}
