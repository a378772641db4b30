// `methods.md`: what was read, what each step left out and how each ranking was counted, in sentences for a paper.
import { MIN_TYPICAL_COUNT } from '../engine/comparison.ts';
import type { ValidRequest } from '../request.ts';
import { weightField } from '../selection/field-presence.ts';
import type { LeftOutBy } from '../selection/stats.ts';
import { baseName } from '../storage/location.ts';
import { largest } from '../text/collections.ts';
import { isDay } from '../text/days.ts';
import { languageName } from '../text/language.ts';
import { listed } from '../text/phrases.ts';
import { formatBytes, formatCount, plural } from '../text/quantities.ts';
import { isOverTime } from './report/folding.ts';
import type { ShownSummary } from './report/leading-rows.ts';
import { type Ranking, rankingsOf } from './report/rankings.ts';
import { exportersInWords, presentationOf, skipsInWords } from './report/wording.ts';
import { SUMMARY_FILE, type SummaryHead, whatIsMissing } from './summary.ts';

const MAX_NAMED_FILES = 5;
const OFF_THE_LINE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

type Sentences = (string | false | undefined)[];

/** A user's value, which Markdown must leave as it is. */
function code(given: string): string {
  const text = given.replace(OFF_THE_LINE, ' ');
  const fence = '`'.repeat(1 + largest((text.match(/`+/g) ?? []).map(({ length }) => length)));
  return fence.length > 1 ? `${fence} ${text} ${fence}` : fence + text + fence;
}

/** Words that may hold a user's, such as the title of their own job. */
function escaped(text: string): string {
  return text.replace(OFF_THE_LINE, ' ').replace(/[\\`*_[\]<>&~|#$]/g, '\\$&');
}

function minuteOf(instant: string): string {
  return instant.slice(0, 16).replace('T', ' ');
}

function whatWasRead(summary: SummaryHead): Sentences {
  const { tallybird, stats, inputs, request } = summary;
  const named = stats.files <= MAX_NAMED_FILES ? inputs : [];
  const files = named.map(({ file, sha256 }) => code(baseName(file)) + (sha256 ? ` (SHA-256 ${sha256})` : ''));
  const exporters = exportersInWords(inputs.map(({ exporter }) => exporter));
  const skips = skipsInWords(stats.skipped);
  const readAs = (
    [
      'encoding',
      'format',
      'table',
      'textColumn',
      'idColumn',
      'userColumn',
      'languageColumn',
      'timeColumn',
      'dateOrder',
      'inputTimezone',
    ] as const
  ).flatMap((field) =>
    request[field]
      ? `${code(request[field])} as the ${field.replace(/[A-Z]/, (letter) => ` ${letter.toLowerCase()}`)}`
      : [],
  );
  return [
    `Tallybird ${tallybird} read ${plural(stats.records, 'record')} from ${plural(stats.files, 'file')} of ${formatBytes(stats.bytes)}${files.length > 0 ? `: ${listed(files)}` : ''}.`,
    exporters && `It read the posts as: ${exporters}.`,
    readAs.length > 0 && `It was told to take ${listed(readAs)}.`,
    request.unescape && 'Backslash escapes in the texts were decoded.',
    request.classicText && "A tweet's text field was taken untouched.",
    skips && `It ${skips}.`,
    stats.unusedFiles > 0 && `It passed over ${plural(stats.unusedFiles, 'file')}.`,
    ...whatIsMissing(summary).map((missing) => `The input is incomplete: ${escaped(missing)}.`),
    request.detectLanguage && 'A post without a language was given the one detected in its text.',
  ];
}

/** The steps that the request takes, in the order in which they test a record. */
function stepsOf(request: ValidRequest): [LeftOutBy, string | false | undefined][] {
  const { languages, from, to, user, withoutUser, match, matchAll, without, where } = request;
  const any = (values: readonly string[]) => listed(values.map(code), 'or');
  return [
    ['languages', languages && `Keeping posts in ${escaped(listed(languages.map(languageName), 'or'))}`],
    ['untimed', (from || to) && 'Requiring a time'],
    ['from', from && `Starting ${isDay(from) ? 'on' : 'at'} ${from}`],
    ['to', to && `Ending ${isDay(to) ? 'with' : 'before'} ${to}`],
    ['retweets', request.retweets === false && 'Dropping retweets'],
    ['user', user && `Keeping posts by ${any(user)}`],
    ['withoutUser', withoutUser && `Dropping posts by ${any(withoutUser)}`],
    ['match', match && `Keeping texts with ${any(match)}`],
    ['matchAll', matchAll && `Keeping texts with ${listed(matchAll.map(code))}`],
    ['without', without && `Dropping texts with ${any(without)}`],
    ['where', where && `Keeping records where ${listed(where.map(code))}`],
    ['unique', request.unique && 'Counting each post once'],
  ];
}

function whatWasKept({ request, stats }: SummaryHead): Sentences {
  const { leftOut = {}, selected, retweets, firstTime, lastTime, repeats, repeatsAreEstimated } = stats;
  const steps = stepsOf(request).filter(([step, words]) => words && (step !== 'untimed' || leftOut.untimed));
  const kept = Object.values(leftOut).reduce((left, count) => left - count, stats.records);
  const posts = selected === undefined || selected === kept ? '' : `, of which ${formatCount(selected)} are posts`;
  const terms = [request.match, request.matchAll, request.without, request.track].flatMap((some) => some ?? []);
  return [
    ...steps.map(([step, words]) => `${words} left out ${plural(leftOut[step] ?? 0, 'record')}.`),
    `${steps.length > 0 ? 'That left' : 'No option selected among them, which left'} ${plural(kept, selected === kept ? 'post' : 'record')}${posts}.`,
    firstTime && `The posts date from ${minuteOf(firstTime)} to ${minuteOf(lastTime!)} UTC.`,
    !!retweets && `Among them ${retweets === 1 ? 'is' : 'are'} ${plural(retweets, 'retweet')}.`,
    !!repeats &&
      `${repeatsAreEstimated ? 'About ' : ''}${plural(repeats, 'post')} repeated an earlier one and counted again.`,
    terms.length > 0 && 'Terms were matched as whole words in any case.',
    terms.some((term) => term.includes('*')) && 'A star stands for any start or ending of a word.',
    `Days and hours were told in ${escaped(request.timezone ?? 'UTC')}.`,
    request.pseudonymise && 'Accounts were replaced by pseudonyms from a keyed hash (HMAC-SHA-256), in this text too.',
  ];
}

function howGrouped({ request, stopLists }: SummaryHead, rankings: readonly Ranking[]): Sentences {
  const { languages, group, by } = request;
  const apart = [languages && 'language', group !== undefined && `value of ${code(group)}`, by].filter(
    (part) => !!part,
  );
  const compared = rankings.find(({ comparedColumn }) => comparedColumn)?.comparedColumn === 'group' ? 'group' : by;
  return [
    apart.length > 0 && `Each ${listed(apart as string[])} was counted by itself.`,
    group !== undefined && 'A record counted in the group of each of its values, and in an empty one if it had none.',
    rankings.some(({ comparedColumn }) => comparedColumn) &&
      `Keyness is the log-likelihood ratio (G², without correction) of a row's count in its ${compared} against all other ${compared}s. A row needed a count of ${MIN_TYPICAL_COUNT} and a greater share than in the rest. The log ratio is log₂ of the ratio of those shares, with 0.5 for a count of 0.`,
    stopLists &&
      ('words' in stopLists
        ? stopLists.words > 0 && `The stop words were a list of ${plural(stopLists.words, 'word')}.`
        : `The stop words were those of the package ${stopLists.source}${stopLists.languages.length > 0 ? ` for ${listed(stopLists.languages.map(languageName))}` : ''}, and for single words also Tallybird's own list of fillers.`),
  ];
}

/** The descriptions of these jobs name a flag, where a paper needs its value. */
function descriptionOf({ name, description = 'its own rows' }: Ranking, request: ValidRequest): string {
  const { rank = [], track = [], sample = 0 } = request;
  if (name === 'values') return `the commonest values of ${listed(rank.map(code))}`;
  if (name === 'terms') return `the number and the share of the posts that hold ${listed(track.map(code))}`;
  if (name === 'sample') return `up to ${plural(sample, 'post')}, drawn at random`;
  return name === 'popular'
    ? `the posts with the greatest ${code(weightField(request) ?? 'likes')}`
    : escaped(description);
}

function howCounted(ranking: Ranking, request: ValidRequest): string {
  const { title, name, countedUnit, comparedColumn, top, periodUnit, shown } = ranking;
  const { unit, about } = presentationOf({ ...ranking, comparedColumn: undefined }, request);
  const weight = countedUnit && weightField(request);
  const isRanked = !isOverTime(ranking) && !shown.isReading;
  const sentences: Sentences = [
    `${escaped(title)} (${code(name)}): ${descriptionOf(ranking, request)}.`,
    about && escaped(about),
    weight
      ? `Each record added its ${code(weight)} once.`
      : isRanked && unit !== 'count' && `It counts ${escaped(unit)}.`,
    isOverTime(ranking) && periodUnit && `A period is one ${periodUnit}.`,
    comparedColumn && 'Rows go by keyness.',
    isRanked && top !== Infinity && `The first ${formatCount(top)} of each ranking were kept.`,
  ];
  return `- ${sentences.filter(Boolean).join(' ')}`;
}

export function renderMethods(summary: ShownSummary): string {
  const rankings = rankingsOf(summary);
  const paragraphs = [whatWasRead(summary), whatWasKept(summary), howGrouped(summary, rankings)];
  const blocks = [
    '# Methods',
    ...paragraphs.map((sentences) => sentences.filter(Boolean).join(' ')),
    rankings.map((ranking) => howCounted(ranking, summary.request)).join('\n'),
    `${code(SUMMARY_FILE)} holds the whole request and its warnings, and ${code(`tallybird run --request ${SUMMARY_FILE}`)} repeats the run.`,
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}
