import type { Command } from 'commander';
import type { ReadingOptions } from '../../shared/input/options.ts';

/** The flags that change how files are read, for every command that reads them. */
export function addReadingFlags(command: Command): Command {
  return command
    .optionsGroup('Reading:')
    .option('--classic-text', "take a tweet's text field untouched, as older analyses did")
    .option(
      '--max-malformed-share <0..1>',
      'fail on a file with more malformed lines than this (default: 0.5)',
      Number,
    );
}

export function readingOptionsOf(command: Command): ReadingOptions {
  const { classicText, maxMalformedShare } = command.opts();
  return { classicText, maxMalformedShare };
}
