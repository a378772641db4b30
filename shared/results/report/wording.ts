import { UNKNOWN_EXPORTERS } from '../../formats/format.ts';
import { joinExporters } from '../../input/stats.ts';
import { ALL_LANGUAGES, type Row } from '../../jobs/job.ts';
import type { ValidRequest } from '../../request.ts';
import { languageName, UNDETERMINED } from '../../text/language.ts';
import { plural } from '../../text/quantities.ts';
import type { Bar } from './figures.ts';
import type { Ranking } from './rankings.ts';

const MAX_QUOTED_CHARACTERS = 1000;

/** A row that is read rather than compared. */
export interface Quote {
  /** Whose text it is. */
  source: string;
  text: string;
  count: number;
  /** The count, with what it counts. */
  amount: string;
}

interface Wording {
  /** What a row's number counts. */
  unit?: string;
  label?(row: Row): string;
  quote?(row: Row): Omit<Quote, 'text'>;
  /** What the report says of how the job counts. */
  about?: string;
  /** What nobody should read the rows without, in the terminal either. */
  caveat?: string | false;
}

/** Some formats give an id and no handle. */
function userName({ handle, userId }: Row): string {
  return handle ? `@${handle}` : String(userId);
}

function retweetQuote(row: Row, count: number): Omit<Quote, 'text'> {
  return { source: userName(row), count, amount: plural(count, 'retweet') };
}

const hashtag = ({ hashtag }: Row) => `#${hashtag}`;
const arrow = ({ source, target }: Row) => `${source} → ${target}`;

/** Optional: a job that is not here is shown by its columns. */
function wordings(request: ValidRequest, [leader]: readonly Row[]): Record<string, Wording> {
  const { clean, includeRetweets, mentions, detectLanguage } = request;
  const ofTexts = includeRetweets ? 'In all posts' : 'In original posts';
  return {
    words: { unit: 'uses', about: `${ofTexts}, without stop words.` },
    hashtags: { unit: 'uses', label: hashtag },
    rising: { unit: 'accounts', label: hashtag },
    mentions: { unit: 'mentions', label: userName },
    domains: {
      unit: 'links',
      caveat:
        leader?.domain === 't.co' && "t.co is Twitter's shortener: the input does not say where those links lead.",
    },
    links: { unit: 'uses', label: ({ url }) => String(url).replace(/^https?:\/\//, '') },
    posts: {
      unit: 'retweets',
      quote: (row) => retweetQuote(row, Number(row.count)),
      about: 'Only the retweets in the input are counted.',
    },
    copies: {
      unit: 'accounts',
      quote: ({ accounts, count }) => ({
        source: plural(Number(count), 'post'),
        count: Number(accounts),
        amount: plural(Number(accounts), 'account'),
      }),
      about: 'Texts that several accounts posted as their own, compared in lower case and without mentions and links.',
    },
    retweets: { unit: 'retweets', label: userName },
    tweets: { unit: 'retweets', quote: (row) => retweetQuote(row, Number(row.tweetCount)) },
    users: { unit: 'posts', label: userName },
    languages: {
      unit: 'posts',
      label: ({ name }) => String(name),
      caveat:
        leader?.language === UNDETERMINED &&
        !detectLanguage &&
        '--detect-language gives a language to posts that have none.',
    },
    filter: { unit: 'posts', label: ({ language }) => languageTitle(String(language)) ?? 'All languages' },
    bigrams: {
      unit: 'uses',
      label: ({ first, second }) => `${first} ${second}`,
      caveat: !clean && 'Bigrams are raw: --clean leaves out stop words, links and mentions.',
    },
    retweetNetwork: { unit: 'retweets', label: arrow },
    mentionNetwork: { unit: 'mentions', label: arrow },
    hashtagNetwork: { unit: 'posts', label: ({ source, target }) => `#${source} + #${target}` },
    topics: { unit: mentions ? 'mentions' : 'articles' },
    entitiesByKind: { unit: 'mentions', caveat: 'The kinds of names outside the dictionary are inferred.' },
    entities: { unit: 'mentions' },
    entitiesByTopic: { unit: 'mentions' },
  };
}

/** Missing for the group of all languages. */
export function languageTitle(code: string): string | undefined {
  return code === ALL_LANGUAGES ? undefined : languageName(code);
}

/** Empty if there are none, as with news. */
export function exportersInWords(exporters: readonly (string | undefined)[]): string {
  const names = joinExporters(exporters)?.split(', ') ?? [];
  return names.map((name) => (UNKNOWN_EXPORTERS.includes(name) ? `${name} of no known exporter` : name)).join(', ');
}

export function groupTitle({ groupColumn }: Ranking, group: string): string | undefined {
  return groupColumn === 'language' && group ? languageTitle(group) : group || undefined;
}

/** How one ranking's rows are shown: as quotes if it has `quoteOf`, and otherwise as bars. */
export interface Presentation {
  unit: string;
  about?: string;
  caveat?: string;
  barOf(row: Row): Bar;
  quoteOf?(row: Row): Quote;
}

function quoted(text: string): string {
  if (text.length <= MAX_QUOTED_CHARACTERS) return text;
  return `${text.slice(0, MAX_QUOTED_CHARACTERS).replace(/[\ud800-\udbff]$/, '')}…`;
}

/** By default a row's first column of words is its label, the others follow it faintly, and `count` is its number. */
export function presentationOf(ranking: Ranking, request: ValidRequest): Presentation {
  const { name, columns, groupColumn, periodUnit, countsAccounts, rows } = ranking;
  const all = wordings(request, rows);
  const { unit, label, quote, about, caveat } = Object.hasOwn(all, name) ? all[name]! : ({} as Wording);
  const isNumber = (column: string) => typeof rows[0]?.[column] === 'number';
  const value = columns.includes('count') ? 'count' : (columns.find(isNumber) ?? 'count');
  const others = columns.filter((column) => ![groupColumn, value, periodUnit && 'period'].includes(column));
  const [first = others[0] ?? groupColumn ?? value, ...rest] = others.filter(
    (column) => !column.endsWith('Id') && !isNumber(column),
  );
  return {
    unit: countsAccounts ? 'accounts' : (unit ?? value),
    about,
    caveat: caveat || undefined,
    barOf(row) {
      const detail = label ? '' : rest.flatMap((column) => row[column] ?? []).join(', ');
      return { label: label?.(row) ?? String(row[first]), count: Number(row[value]), ...(detail && { detail }) };
    },
    quoteOf: quote && ((row) => ({ ...quote(row), text: quoted(String(row.text)) })),
  };
}
