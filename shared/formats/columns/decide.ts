import type { Exporter, Role } from '../exporters/exporter.ts';
import type { ReadingOptions } from '../options.ts';
import type { Column, Shape } from './column.ts';
import { Evidence, settledShare } from './judging/evidence.ts';
import { type Choice, Judge } from './judging/judge.ts';
import { JUDGED_ROLES, type JudgedRole, nameScore } from './judging/name-scores.ts';
import { readName } from './judging/names.ts';
import { describedLayout, firstOf, type Layout } from './layout.ts';
import { cellText } from './values.ts';

/** What an exporter says of its own text, which does not hold for another column that a user takes as the text. */
const ROLES_OF_TEXT = /^(?:retweeted)?(?:text|hashtags|mentions|mentionedIds|links)$/i;
/** These are judged in an exporter's records too, since people add, empty and rename columns. */
const CHECKED_ROLES: readonly JudgedRole[] = ['text', 'id', 'time', 'userId', 'handle', 'language'];
/** It takes a plain name and fitting values to add to an exporter's description. */
const SCORE_BESIDE_EXPORTER = 5.5;
/** An author's id or name that scores less than this share of the other may well be someone else's. */
const SAME_AUTHOR_SHARE = 0.62;

export type Choices<R> = Partial<Record<JudgedRole, Choice<R>>>;

export interface Decided<R> {
  /** Missing where the columns are guessed. */
  exporter: Exporter | undefined;
  shape: Shape<R>;
  layout: Layout<R>;
  /** The columns that were judged, and neither named by the user nor described by an exporter. */
  choices: Choices<R>;
  /** A name that the user gave and the records lack. Going on without it would give believable zeros. */
  missing?: string;
  /** Whether a post without an id or an author is damaged. Nothing says so of a column that was only judged. */
  needsIdAndAuthor: boolean;
}

function givenNames(options: ReadingOptions): [Role, string][] {
  const { textColumn, idColumn, userColumn, languageColumn, timeColumn } = options;
  const names = { text: textColumn, id: idColumn, userId: userColumn, language: languageColumn, time: timeColumn };
  return Object.entries(names).filter((entry): entry is [Role, string] => entry[1] !== undefined);
}

/** Gives the first name that the records lack. */
function takeGiven<R>(layout: Layout<R>, given: [Role, string][], shape: Shape<R>): string | undefined {
  let missing: string | undefined;
  for (const [role, name] of given) {
    const column = shape.findGiven(name);
    if (!column) missing ??= name;
    if (role === 'text') {
      // Naming the exporter's own text changes nothing, so its HTML or its list of parts is still understood.
      if (column && layout.text?.name.split(' or ')[0] === column.name) continue;
      for (const key of Object.keys(layout)) if (ROLES_OF_TEXT.test(key)) layout[key as Role] = undefined;
    }
    layout[role] = column;
  }
  return missing;
}

/** Some scrapers leave `retweet` false on every row, so where it is not true, the text decides. */
function onlyIfTrue<R>(column: Column<R>): Column<R> {
  const read = (record: R) => (/^[0fn]/i.test(cellText(column.read(record)) ?? '') ? '' : column.read(record));
  return { name: column.name, cellPaths: column.cellPaths, read };
}

function judgeAll<R>({ layout, choices }: Decided<R>, roles: readonly JudgedRole[], judge: Judge<R>): void {
  for (const role of roles) {
    if (role === 'timeOfDay' && !(layout.time && judge.evidenceOf(layout.time).isDaysOnly)) continue;
    const choice = judge.choose(role);
    if (!choice) continue;
    const { meanings } = readName(choice.column.name);
    // Without a flag beside it, `original_author` is the poster.
    if (role === 'retweetedHandle' && !meanings.has('retweet') && !layout.isRetweet) continue;
    choices[role] = choice;
    layout[role] = role === 'isRetweet' && !meanings.has('is') ? onlyIfTrue(choice.column) : choice.column;
    judge.take(role, choice.column);
  }
  const { userId, handle } = choices;
  if (!userId || !handle) return;
  const [weaker, stronger] =
    userId.score < handle.score ? (['userId', handle] as const) : (['handle', userId] as const);
  const { column, score } = choices[weaker]!;
  const isQualified = readName(column.name).unknownWords > 0 || readName(column.name).meanings.has('post');
  if (isQualified && score < stronger.score * SAME_AUTHOR_SHARE) layout[weaker] = choices[weaker] = undefined;
}

function checkExporter<R>(decided: Decided<R>, roles: JudgedRole[], judge: Judge<R>): void {
  const { layout, choices, shape } = decided;
  for (const role of roles) {
    const described = layout[role];
    if (described && !judge.refutes(role, described)) continue;
    const isEmpty = described && judge.evidenceOf(described).isEmpty;
    // In JSON, a key that no record of the sample has is no column.
    const isThere = (column: Column<R>) => shape.sample.every((record) => column.read(record) !== undefined);
    if (isEmpty && role !== 'text' && shape.sample.length > 1 && isThere(described))
      decided.needsIdAndAuthor &&= role === 'language' || role === 'time';
    const choice = judge.choose(role);
    // A table with no text at all is left to any column of prose.
    if (!choice || (choice.score < SCORE_BESIDE_EXPORTER && (described || role !== 'text'))) continue;
    choices[role] = choice;
    layout[role] = isEmpty ? firstOf([described, choice.column], shape) : choice.column;
    judge.take(role, choice.column);
  }
}

/** A table of comments can have all of an exporter's columns, where they tell of the post that each is under. */
export function isOfComments<R>(exporter: Exporter, shape: Shape<R>): boolean {
  const comments = shape.list().filter(({ name }) => {
    const { meanings, unknownWords } = readName(name);
    return meanings.has('comment') && unknownWords === 0 && nameScore(readName(name), 'text') > 0;
  });
  const text = comments.length > 0 && describedLayout(exporter, shape).text;
  if (!text) return false;
  const described = new Evidence(text, shape.sample);
  return comments
    .map((column) => new Evidence(column, shape.sample))
    .some((each) => each.wordsPerCell >= 2 && settledShare(described.cells, each.cells) < 0.5);
}

/** The columns that the user names come first, then the exporter's, then those that the evidence points to. */
export function decide<R>(exporter: Exporter | undefined, shape: Shape<R>, options: ReadingOptions): Decided<R> {
  const layout = exporter ? describedLayout(exporter, shape) : {};
  const given = givenNames(options);
  const isGiven = (role: Role) => given.some(([each]) => each === role);
  const decided: Decided<R> = {
    exporter,
    shape,
    layout,
    choices: {},
    missing: takeGiven(layout, given, shape),
    needsIdAndAuthor: exporter ? true : isGiven('id') || isGiven('userId'),
  };
  const judge = new Judge(shape);
  for (const [role, column] of Object.entries(layout)) if (column) judge.take(role, column);
  const roles = (exporter ? CHECKED_ROLES : JUDGED_ROLES).filter((role) => !isGiven(role));
  if (!exporter) judgeAll(decided, roles, judge);
  else {
    // An exporter that computes a field has reasons not to take a column as it is, and one that has no ids of users too.
    const { fields } = exporter;
    const isOpen = (role: Role) =>
      (typeof fields[role] !== 'object' || (role === 'id' && layout.id)) && (role !== 'userId' || fields.userId);
    checkExporter(decided, roles.filter(isOpen), judge);
  }
  return decided;
}
