import type { Command } from 'commander';
import { declarationsIn, options } from '../../shared/options/declare.ts';
import { toggle } from '../../shared/options/kinds.ts';
import { rankingEntries } from '../../shared/stream/options.ts';
import { addFlags, cloudFlags, givenFields, refuseFlags, valuesOf } from '../flags.ts';
import { PAGE_FLAGS } from '../stream/flags.ts';
import { parseStreamOptions, streamEntries } from '../stream/options.ts';

/** The flags that a program cannot give to `openStream`. */
const FLAGS = {
  ...options('Output', { json: { kind: toggle, help: 'print one line of JSON for each window' }, ...PAGE_FLAGS }),
  ...cloudFlags('send the posts to the deployed stream'),
};

const EXAMPLES = `
Examples:
  tallybird stream samples/tweets.jsonl --window 60s --slide 20s --alert 30
  tallybird stream samples/tweets.jsonl --speed 2 --serve
  tallybird stream samples/week.jsonl --jobs words,rising --window 1d --slide 1d
  tallybird stream incoming/ --state state --match 'lantern*' --no-retweets
  MASTODON_TOKEN=... tallybird stream https://mastodon.example --lang es
  tallybird stream wss://jetstream.example/xrpc/network.bsky.jetstream.subscribeEvents --cloud`;

async function stream(sources: string[], command: Command): Promise<void> {
  const flags = valuesOf(command, FLAGS);
  if (flags.cloud) {
    refuseFlags(command, ['--window', '--slide', '--lateness', '--alert'], 'is a stack setting: give it to cdk deploy');
    const ofJobs = [...declarationsIn(rankingEntries).values()].map(({ flag }) => flag);
    refuseFlags(command, ofJobs, 'is part of the stack setting "streamRequest": give it to cdk deploy');
    refuseFlags(
      command,
      ['--out', '--force', '--top', '--keep-windows'],
      'does not go with --cloud: "tallybird top" reads the results',
    );
  } else refuseFlags(command, ['--stack'], 'needs --cloud');
  const valid = parseStreamOptions({ ...givenFields(command, streamEntries), sources });
  await (await import('../stream/run-stream.ts')).runStream(valid, flags);
}

export function addStreamCommand(program: Command): void {
  const command = program
    .command('stream')
    .summary('count live posts in sliding windows')
    .description(
      'Ranks hashtags, languages and the rows of any --jobs in sliding windows, and keeps running totals for "tallybird top".',
    )
    .argument('<source...>', 'files to replay, a folder to watch, - for standard input, a Mastodon or Jetstream URL');
  addFlags(command, streamEntries, FLAGS)
    .addHelpText('after', EXAMPLES)
    .action((sources: string[]) => stream(sources, command));
}
