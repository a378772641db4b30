import { type Command, InvalidArgumentError, Option } from 'commander';
import * as v from 'valibot';
import { DEFAULT_STACK_NAME } from '../shared/deployment/names.ts';
import { UsageError } from '../shared/errors.ts';
import {
  type DeclaredOption,
  declarationsIn,
  HEADINGS,
  type OptionEntries,
  options,
  type ValuesOf,
} from '../shared/options/declare.ts';
import { anyText, toggle } from '../shared/options/kinds.ts';
import { parseOrRefuse } from '../shared/text/schema.ts';

export const STACK_FLAG = { kind: anyText, default: DEFAULT_STACK_NAME, help: 'the deployed stack' };

/** `help` says what `--cloud` does for the command. */
export function cloudFlags(help: string) {
  return options('AWS', { cloud: { kind: toggle, help }, stack: STACK_FLAG });
}

function flagFor(declared: DeclaredOption): Option {
  const { flag, help, heading, kind, argument = kind.argument } = declared;
  const description = declared.default === undefined ? help : `${help} (default: ${declared.default})`;
  const option = new Option(argument ? `${flag} <${argument}>` : flag, description).helpGroup(`${heading}:`);
  const { choices, read } = kind;
  if (choices) return option.choices(choices);
  if (!read) return option;
  return option.argParser<unknown>((text, earlier) => {
    try {
      return read(text, earlier as string[] | undefined);
    } catch (error) {
      // Commander then names the flag and the text.
      throw error instanceof UsageError ? new InvalidArgumentError(error.message) : error;
    }
  });
}

/** Gives a command a flag for each declared option. */
export function addFlags(command: Command, ...tables: OptionEntries[]): Command {
  const all = tables.flatMap((entries) => [...declarationsIn(entries).values()]);
  all.sort((a, b) => HEADINGS.indexOf(a.heading) - HEADINGS.indexOf(b.heading));
  for (const declared of all) command.addOption(flagFor(declared));
  return command;
}

function givenFlags(command: Command): Option[] {
  return command.options.filter((option) => command.getOptionValueSource(option.attributeName()) === 'cli');
}

/** The fields that the user's flags set, not yet checked. */
export function givenFields(command: Command, entries: OptionEntries): Record<string, unknown> {
  const given = givenFlags(command);
  const fields = [...declarationsIn(entries)].flatMap(([field, { flag }]) => {
    const option = given.find(({ long }) => long === flag);
    return option ? [[field, command.getOptionValue(option.attributeName())]] : [];
  });
  return Object.fromEntries(fields);
}

/** The same fields checked, and with their defaults. */
export function valuesOf<Entries extends OptionEntries & Record<string, v.GenericSchema>>(
  command: Command,
  entries: Entries,
): ValuesOf<Entries> {
  return parseOrRefuse(v.object(entries), givenFields(command, entries), 'options');
}

/** Refuses the first of these flags that was given, since ignoring it would mislead. */
export function refuseFlags(command: Command, flags: readonly string[], reason: string): void {
  const given = givenFlags(command).find(({ long = '' }) => flags.includes(long));
  if (given) throw new UsageError(`${given.long} ${reason}`);
}
