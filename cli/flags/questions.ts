import { type Command, Option } from 'commander';
import { COUNT_NAMES } from '../../shared/jobs/options.ts';
import type { Request } from '../../shared/request.ts';
import { PERIOD_UNITS } from '../../shared/selection/periods.ts';
import { addSelectionFlags, selectionOptionsOf } from './selection.ts';

/** The flags of a run that say which posts count, how they are counted and per what period. */
export function addQuestionFlags(command: Command): Command {
  return addSelectionFlags(command)
    .option('--unique', 'count a post once, however often it is in the input')
    .optionsGroup('How posts are counted:')
    .addOption(new Option('--by <period>', 'rank each period by itself').choices(PERIOD_UNITS))
    .addOption(
      new Option('--count <what>', 'with accounts, an author adds at most one to a row (default: uses)').choices(
        COUNT_NAMES,
      ),
    )
    .option('--include-retweets', 'words and bigrams: count the text of retweets too')
    .option('--clean', 'bigrams: trim punctuation; leave out links, mentions and stop words')
    .option('--keep-original', "filter: write the input's own records");
}

export function questionOptionsOf(command: Command): Partial<Request> {
  const { unique, by, count, includeRetweets, clean, keepOriginal } = command.opts();
  return { ...selectionOptionsOf(command), unique, by, count, includeRetweets, clean, keepOriginal };
}
