import type { Command } from 'commander';
import { DEFAULT_RULES } from '../../shared/stream/rules.ts';
import { addCloudFlags } from '../flags/cloud.ts';
import { addReadingFlags, readingOptionsOf } from '../flags/reading.ts';
import { addSelectionFlags, selectionOptionsOf } from '../flags/selection.ts';
import { list, positiveInteger, top } from '../flags/values.ts';
import { addWindowViewFlags, refuseFlags } from '../stream/flags.ts';
import { parseStreamOptions } from '../stream/options.ts';

const EXAMPLES = `
Examples:
  tallybird stream samples/tweets.jsonl --window 60s --slide 20s --alert 30
  tallybird stream samples/tweets.jsonl --speed 2 --serve
  tallybird stream incoming/ --state state --match 'lantern*' --no-retweets
  MASTODON_TOKEN=... tallybird stream https://mastodon.example --lang es
  tallybird stream wss://jetstream.example/subscribe --cloud --state cursor`;

async function stream(sources: string[], command: Command): Promise<void> {
  const { window, slide, lateness, alert, top, lang, languageMap, speed, out, force } = command.opts();
  const { state, keepWindows, cloud } = command.opts();
  if (cloud) {
    refuseFlags(command, ['--window', '--slide', '--lateness', '--alert'], 'is a stack setting: give it to cdk deploy');
    refuseFlags(
      command,
      ['--out', '--force', '--top', '--keep-windows'],
      'does not go with --cloud: "tallybird top" reads the results',
    );
  } else refuseFlags(command, ['--stack'], 'needs --cloud');
  const flags = { window, slide, lateness, alert, top, languages: lang, languageMap, speed, output: out, force, state };
  const options = parseStreamOptions({
    sources,
    keepWindows,
    ...flags,
    ...selectionOptionsOf(command),
    ...readingOptionsOf(command),
  });
  await (await import('../stream/run-stream.ts')).runStream(options, command.opts());
}

export function addStreamCommand(program: Command): void {
  const command = program
    .command('stream')
    .summary('count live posts in sliding windows')
    .description('Counts hashtags and languages in sliding windows, and keeps running totals for "tallybird top".')
    .argument('<source...>', 'files to replay, a folder to watch, - for standard input, a Mastodon or Jetstream URL')
    .option('--window <duration>', `how far back each window looks (default: ${DEFAULT_RULES.window})`)
    .option('--slide <duration>', `how often a window closes (default: ${DEFAULT_RULES.slide})`)
    .option('--lateness <duration>', `how long to wait for posts out of order (default: ${DEFAULT_RULES.lateness})`)
    .option('--alert <N>', `alert at this count in a window (default: ${DEFAULT_RULES.alert})`, positiveInteger)
    .option('--speed <factor>', 'pace a replay: 1 is real time, 60 a minute a second (default: at once)', Number)
    .option('--state <folder>', 'keep the totals and the cursor here, and resume from them')
    .option('--keep-windows <duration>', 'remove older windows from the state, such as 7d (default: all are kept)');
  addSelectionFlags(command)
    .option('--lang <es,ca>', 'in these languages', list)
    .optionsGroup('Output:')
    .option('--top <N|all>', 'rows per ranking (default: 10)', top)
    .option('--json', 'print one line of JSON for each window')
    .option('--out <folder>', "write each window's whole rankings to a folder or s3:// prefix")
    .option('--force', 'replace the windows in an occupied --out folder');
  addCloudFlags(addReadingFlags(addWindowViewFlags(command)), 'send the posts to the deployed stream')
    .addHelpText('after', EXAMPLES)
    .action((sources: string[]) => stream(sources, command));
}
