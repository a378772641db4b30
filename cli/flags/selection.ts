import type { Command } from 'commander';
import * as v from 'valibot';
import { refuseReversedDates } from '../../shared/selection/dates.ts';
import { type SelectionOptions, selectionEntries } from '../../shared/selection/options.ts';
import { parseOrRefuse } from '../../shared/text/schema.ts';
import { items } from './values.ts';

/** The flags that say which posts count, for `run` and `stream`. */
export function addSelectionFlags(command: Command): Command {
  return command
    .optionsGroup('Which posts:')
    .option('--from <date>', 'from this day on, such as 2015-02-23, or from an instant, such as 2015-02-23T14:00Z')
    .option('--to <date>', 'up to and including this day, or before this instant')
    .option('--timezone <name>', 'where days and hours are told, such as Europe/Madrid (default: UTC)')
    .option('--match <a,b>', 'with any of these words or phrases; a trailing * takes any ending', items)
    .option('--without <a,b>', 'with none of these words or phrases', items)
    .option('--user <a,b>', 'by one of these ids or handles', items)
    .option('--without-user <a,b>', 'by none of these ids or handles', items)
    .option('--no-retweets', 'originals only');
}

export function selectionOptionsOf(command: Command): SelectionOptions {
  // Commander sets `retweets` to true where its flag is absent.
  const { retweets, ...given } = command.opts();
  const options = parseOrRefuse(v.object(selectionEntries), retweets ? given : { ...given, retweets }, 'options');
  refuseReversedDates(options);
  return options;
}
