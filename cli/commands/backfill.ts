import type { Command } from 'commander';
import { InputError, UsageError } from '../../shared/errors.ts';
import { options } from '../../shared/options/declare.ts';
import { dollars, positiveInteger, text, toggle } from '../../shared/options/kinds.ts';
import { refuseReversedDates } from '../../shared/selection/dates.ts';
import { isDay } from '../../shared/text/days.ts';
import { plural } from '../../shared/text/quantities.ts';
import type { Outcome } from '../cloud/backfill.ts';
import { addFlags, STACK_FLAG, valuesOf } from '../flags.ts';
import { interruptSignal } from '../interrupt.ts';
import { print, printable, warn } from '../terminal/text.ts';

const day = { ...text('must be a day such as 2026-01-31', isDay), argument: 'day' };

const FLAGS = options('Options', {
  from: { kind: day, help: 'the first day' },
  to: { kind: day, help: 'the last day, which must be over' },
  force: { kind: toggle, help: 'also run the days that are done' },
  maxDollars: { kind: dollars, help: 'start nothing if the estimated cost of all the runs is higher' },
  dryRun: { kind: toggle, help: 'print what is left to do and a model of its cost, and run nothing' },
  runs: { kind: positiveInteger(50), default: 2, help: 'runs that go at once' },
  stack: STACK_FLAG,
});

const EXAMPLES = `
Examples:
  tallybird backfill daily --from 2026-01-01 --to 2026-06-30 --max-dollars 20
  tallybird backfill daily --from 2026-06-21 --to 2026-06-21 --force`;

async function backfill(name: string, command: Command): Promise<void> {
  const { from, to, dryRun, runs: atOnce, stack, ...limits } = valuesOf(command, FLAGS);
  if (!from || !to) throw new UsageError('a backfill needs --from and --to');
  refuseReversedDates({ from, to });
  const { Backfill } = await import('../cloud/backfill.ts');
  const { dollarRange } = await import('../../shared/batch/aws/budget.ts');
  const question = await Backfill.of(stack, name);
  const { answeredDays, runs, refused, warnings } = await question.plan({ from, to }, limits);
  for (const warning of warnings) warn(warning);
  const cost = dollarRange(runs.map(({ estimate }) => estimate)).text;
  await print(
    `${plural(answeredDays, 'day')} done already; ${plural(runs.length, 'run')} to go, about ${cost} by the model\n`,
  );

  let unfinished = 0;
  const report = ({ from, to, status, detail }: Outcome) => {
    if (status !== 'done') unfinished++;
    return print(`${from === to ? from : `${from} to ${to}`}  ${status}  ${printable(detail)}\n`);
  };
  for (const outcome of refused) await report(outcome);
  if (!dryRun) await question.run(runs, atOnce, interruptSignal(), report);
  if (unfinished > 0)
    throw new InputError(
      `${plural(unfinished, 'run')} left days undone; once the cause is mended, the same command runs only those`,
    );
}

export function addBackfillCommand(program: Command): void {
  const command = program
    .command('backfill')
    .summary("answer one of the stack's questions for past days")
    .description(
      'Answers a question of the deployed stack for each day that is not done yet, and reads each input once. After Ctrl-C, the same command goes on where it was.',
    )
    .argument('<question>', 'its name in the stack setting "questions"');
  addFlags(command, FLAGS)
    .addHelpText('after', EXAMPLES)
    .action((name: string) => backfill(name, command));
}
