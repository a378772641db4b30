import type { Command } from 'commander';
import { UsageError } from '../../shared/errors.ts';
import { articleLines, type FeedArticle } from '../../shared/formats/news/saved-articles.ts';
import type { Feed } from '../../shared/input/feeds/list.ts';
import { options, type ValuesOf } from '../../shared/options/declare.ts';
import { anyText, names, positiveInteger, toggle } from '../../shared/options/kinds.ts';
import { anyStorage } from '../../shared/storage/any.ts';
import { writeBytes } from '../../shared/storage/objects.ts';
import { isSameObject } from '../../shared/storage/storage.ts';
import { plural } from '../../shared/text/quantities.ts';
import { safeJson } from '../../shared/text/safe-json.ts';
import { addFlags, valuesOf } from '../flags.ts';
import { interruptSignal } from '../interrupt.ts';
import { readFeedList } from '../local/feeds.ts';
import { absolute } from '../local/locations.ts';
import { renderTable } from '../terminal/ranking-table.ts';
import { print, printable, styled, warn } from '../terminal/text.ts';

const EXAMPLES = `
Examples:
  tallybird feeds --config feeds.json --list
  tallybird feeds --config feeds.json --feed world
  tallybird feeds --config feeds.json --out articles.jsonl`;

const file = { ...anyText, argument: 'file' };
const FLAGS = options('Options', {
  config: {
    kind: file,
    default: 'feeds.json',
    help: 'an OPML file, or a JSON list of feeds, each with a label and a url',
  },
  feed: { kind: names(), argument: 'label', help: 'only these feeds, comma-separated (default: all)' },
  list: { kind: toggle, help: 'list the feeds and fetch nothing' },
  out: { kind: file, help: 'save the articles in a file or s3:// object instead of printing them' },
  force: { kind: toggle, help: 'replace an existing --out file' },
  json: { kind: toggle, help: 'print JSON lines, as --out saves them' },
  timeout: { kind: positiveInteger(), argument: 'seconds', help: 'for each attempt at a feed (default: 15)' },
});
type Flags = ValuesOf<typeof FLAGS>;

async function chosenFeeds({ config, feed: labels }: Flags): Promise<Feed[]> {
  const feeds = await readFeedList(config);
  const known = feeds.map(({ label }) => label);
  const unknown = labels?.find((label) => !known.includes(label));
  if (unknown !== undefined)
    throw new UsageError(`${config}: has no feed "${unknown}"; choose from ${known.join(', ')}`);
  return feeds.filter(({ label }) => labels?.includes(label) ?? true);
}

function renderArticle({ feed, title, description, date, link }: FeedArticle): string {
  const source = [feed, date, link].filter(Boolean).join('  ');
  const lines = [styled('bold', printable(title)), printable(description), styled('dim', printable(source))];
  return `${lines.filter(Boolean).join('\n')}\n\n`;
}

async function refuseHarmfulOutput({ out, force, config }: Flags): Promise<void> {
  const existing = out && (await anyStorage.stat(absolute(out)));
  if (!existing) return;
  const feedList = await anyStorage.stat(absolute(config));
  if (feedList && isSameObject(existing, feedList)) {
    throw new UsageError(`${out}: is the list of feeds that is being read; choose another file`);
  }
  if (!force) throw new UsageError(`${out}: already exists; choose another file, or replace it with --force`);
}

async function showFeeds(flags: Flags): Promise<void> {
  const { out, json, timeout } = flags;
  const feeds = await chosenFeeds(flags);
  if (flags.list) return print(json ? `${safeJson(feeds)}\n` : renderTable('Feeds', ['label', 'url'], feeds));
  await refuseHarmfulOutput(flags);

  const { fetchFeeds, refuseIfAllDead } = await import('../../shared/input/feeds/fetch.ts');
  const fetched = await fetchFeeds(feeds, { timeoutMs: timeout && timeout * 1000, signal: interruptSignal() });
  refuseIfAllDead(feeds, fetched);
  const { articles, missingSources } = fetched;
  for (const source of missingSources) warn(`the articles are incomplete: ${source}`);
  for (const { warning } of articles) if (warning) warn(warning);

  if (out) await writeBytes(anyStorage, absolute(out), articleLines(articles, missingSources));
  if (json) return print(articleLines(articles, missingSources));
  const total = `${plural(articles.length, 'article')} from ${plural(feeds.length, 'feed')}`;
  await print(out ? `Saved ${total} in ${printable(out)}\n` : `${articles.map(renderArticle).join('')}${total}\n`);
}

export function addFeedsCommand(program: Command): void {
  const command = program
    .command('feeds')
    .summary('list, print or save the articles of news feeds')
    .description('Fetches RSS, Atom and JSON feeds, and prints their articles or saves them as input for run.');
  addFlags(command, FLAGS)
    .addHelpText('after', EXAMPLES)
    .action(() => showFeeds(valuesOf(command, FLAGS)));
  command.options.find(({ long }) => long === '--list')?.conflicts('out');
}
