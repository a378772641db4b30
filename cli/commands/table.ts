import type { Command } from 'commander';
import { addRunCommand } from './run.ts';

/** Every command, in the order of `--help`. Each loads what only it needs when it runs. */
export const COMMANDS: readonly ((program: Command) => void)[] = [addRunCommand];
