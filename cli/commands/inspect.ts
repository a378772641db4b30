import type { Command } from 'commander';
import { type Inspection, inspectFile } from '../../shared/batch/inspect.ts';
import { unusedOptionWarnings } from '../../shared/batch/options-used.ts';
import { InputError } from '../../shared/errors.ts';
import { listInputs } from '../../shared/input/listing.ts';
import { readingOptionEntries } from '../../shared/input/options.ts';
import { options } from '../../shared/options/declare.ts';
import { positiveInteger, toggle } from '../../shared/options/kinds.ts';
import { watchOptions } from '../../shared/options/watch.ts';
import { parseRequest } from '../../shared/request.ts';
import { anyStorage } from '../../shared/storage/any.ts';
import { plural } from '../../shared/text/quantities.ts';
import { safeJson } from '../../shared/text/safe-json.ts';
import { gatherInputs } from '../execute.ts';
import { addFlags, valuesOf } from '../flags.ts';
import { interruptSignal } from '../interrupt.ts';
import { withScratch } from '../local/scratch.ts';
import { inspectionRenderer } from '../terminal/inspection.ts';
import { lineWidth } from '../terminal/layout.ts';
import { print, warn } from '../terminal/text.ts';

const FLAGS = options('Options', {
  maxFiles: { kind: positiveInteger(), default: 10, help: 'how many files to look at' },
  detectLanguage: { kind: toggle, help: 'give a language to the posts that have none' },
  json: { kind: toggle, help: 'print what was found as JSON' },
});

const EXAMPLES = `
Examples:
  tallybird inspect samples/posts.csv
  tallybird inspect export.csv --text-column body --time-column posted`;

async function inspect(input: string[], command: Command, scratch: string): Promise<void> {
  const { json, detectLanguage, maxFiles } = valuesOf(command, FLAGS);
  const given = parseRequest({ input, detectLanguage, ...valuesOf(command, readingOptionEntries) });
  const signal = interruptSignal();
  const { request, missingSources } = await gatherInputs(given, scratch, signal);
  const { objects, warnings } = await listInputs(anyStorage, request.input);
  const { options: watched, used } = watchOptions(request);
  const render = inspectionRenderer(lineWidth());
  const inspections: Inspection[] = [];
  for (const object of objects.slice(0, maxFiles)) {
    signal.throwIfAborted();
    const inspection = await inspectFile(anyStorage, object, request, watched);
    if (!json) await print(`${inspections.length > 0 ? '\n' : ''}${render(inspection)}`);
    inspections.push(inspection);
  }
  if (json) await print(`${safeJson(inspections)}\n`);

  for (const warning of [...missingSources, ...warnings]) warn(warning);
  const showsAll = objects.length <= maxFiles;
  if (!showsAll) warn(`${plural(objects.length - maxFiles, 'more file')} not shown; --max-files shows more`);
  const failed = inspections.filter(({ error }) => error).length;
  if (failed > 0) throw new InputError(`a run would fail on ${plural(failed, 'file')}`);
  if (inspections.some(({ parts }) => parts.length > 0)) unusedOptionWarnings(request, [...used]).forEach(warn);
  else if (showsAll) throw new InputError('a run would find nothing to count');
}

export function addInspectCommand(program: Command): void {
  const command = program
    .command('inspect')
    .summary('show how a file would be read')
    .description('Reads the start of each file, and shows what a run would make of it.')
    .argument('<input...>', 'files, folders, globs, s3:// prefixes, feed URLs, or - for standard input');
  addFlags(command, FLAGS, readingOptionEntries)
    .addHelpText('after', EXAMPLES)
    .action((input: string[]) => withScratch((scratch) => inspect(input, command, scratch)));
}
