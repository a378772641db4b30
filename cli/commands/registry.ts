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
export const COMMANDS: readonly ((program: Command) => void)[] = [
  addRunCommand,
  addExploreCommand,
  addShowCommand,
  addInspectCommand,
  addJobsCommand,
  addRunsCommand,
  addBackfillCommand,
  addStreamCommand,
  addTopCommand,
  addFeedsCommand,
];
