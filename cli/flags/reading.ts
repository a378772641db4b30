import type { Command } from 'commander';
import * as v from 'valibot';
import type { ReadingOptions } from '../../shared/formats/options.ts';
import { FORMAT_NAMES } from '../../shared/formats/registry.ts';
import { readingOptionEntries } from '../../shared/input/options.ts';
import { parseOrRefuse } from '../../shared/text/schema.ts';

/** The flags that change how files are read, for every command that reads them. */
export function addReadingFlags(command: Command): Command {
  return command
    .optionsGroup('Reading:')
    .option('--format <name>', `read every file as one of ${FORMAT_NAMES.join(', ')} (default: by its content)`)
    .option('--encoding <name>', 'such as windows-1251 or shift_jis (default: UTF-8, UTF-16 or Windows-1252)')
    .option('--text-column <name>', "the column of a table that holds a post's text (default: by its usual names)")
    .option('--id-column <name>', "likewise for the post's id")
    .option('--user-column <name>', 'likewise for its author')
    .option('--language-column <name>', 'likewise for its language')
    .option('--time-column <name>', 'likewise for its time')
    .option('--date-order <dmy|mdy>', 'how to read a date such as 01/02/2024')
    .option('--classic-text', "take a tweet's text field untouched, as older analyses did")
    .option('--skip-unreadable', 'warn of a file that cannot be read, and go on')
    .option(
      '--max-malformed-share <0..1>',
      'fail on a file with more malformed lines than this (default: 0.5)',
      Number,
    );
}

export function readingOptionsOf(command: Command): ReadingOptions {
  return parseOrRefuse(v.object(readingOptionEntries), command.opts(), 'options');
}
