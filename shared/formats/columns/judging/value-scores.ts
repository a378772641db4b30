import { exactId, isRoundedId, mayHaveLostDigits } from '../ids.ts';
import { languageIn } from '../languages.ts';
import { type Evidence, settledShare } from './evidence.ts';
import type { JudgedRole } from './name-scores.ts';

/** What a plain name is worth without values to bear it out. Later rows may have some, but any rival comes first. */
const UNPROVEN = 0.1;

/** Posts are edited, and a retweet's text is cut in several ways, so a few ids come with two texts. */
const MIN_UNIQUE_SHARE = 0.9;
export const WORDS_OF_PROSE = 4;
const MAX_AUTHOR_LENGTH = 100;
const MAX_AUTHOR_WORDS = 6;

type Fit = <R>(column: Evidence<R>, text: Evidence<R> | undefined) => number;

function isPlain<R>({ name }: Evidence<R>): boolean {
  return name.unknownWords === 0;
}

/** A file may hold a post twice, so an id has only to be unique among different texts. */
export function uniqueShare<R>(id: Evidence<R>, text: Evidence<R> | undefined): number {
  // Rounding has a warning of its own.
  const ids = id.cells.map(exactId).map((cell) => (isRoundedId(cell) || mayHaveLostDigits(cell) ? '' : cell));
  return settledShare(ids, text?.cells ?? []);
}

const text: Fit = (column) => {
  const { meanings } = column.name;
  const unproven = isPlain(column) && (meanings.has('text') || meanings.has('content')) ? UNPROVEN : 0;
  if (column.isFlagInWords) return 0;
  if (column.isNumbers || column.isLinks || column.isWrittenTimes) return unproven;
  const { wordsPerCell, variety } = column;
  if (wordsPerCell < 2 && (variety < 0.2 || !isPlain(column))) return unproven;
  return (0.5 + 0.5 * Math.min(1, wordsPerCell / WORDS_OF_PROSE)) * (0.5 + 0.5 * variety);
};

// A `product_id` can be unique in the start of a file too, and --unique would then drop true posts further on.
const id: Fit = (column, text) => {
  // In a short table, one edited post is more than that share.
  const count = new Set(column.cells.filter(Boolean)).size;
  const minShare = Math.min(MIN_UNIQUE_SHARE, count / (count + 1));
  if (!isPlain(column) || column.isFlagInWords || uniqueShare(column, text) < minShare) return 0;
  // A database's `_id` is new each time that a post is stored.
  return column.column.name.startsWith('_') ? 0.8 : 1;
};

const author: Fit = (column) => {
  const isShort = column.mostly((cell) => cell.length <= MAX_AUTHOR_LENGTH && !/^[[{]["'{]/.test(cell));
  if (!isShort || column.isFlagInWords || column.wordsPerCell > MAX_AUTHOR_WORDS || column.isWrittenTimes) return 0;
  const { meanings } = column.name;
  const isCount = column.isNumbers && !meanings.has('id') && (!isPlain(column) || meanings.has('post'));
  return isCount || (column.isNumbers && meanings.has('created') && !meanings.has('by')) ? 0 : 1;
};

const time: Fit = (column) => {
  const share = column.isClocks ? 0 : column.timeShare;
  // Reading it says that its dates are in no known form.
  if (share < 0.5) return isPlain(column) && !column.isFlagInWords && !column.name.meanings.has('zone') ? UNPROVEN : 0;
  return share * (column.isDaysOnly ? 0.75 : column.hasZones ? 1.15 : 1);
};

const reference: Fit = (column) => Number(!column.isFlagInWords);

const FITS: Record<JudgedRole, Fit> = {
  text,
  id,
  time,
  timeOfDay: (column) => Number(column.isClocks && (isPlain(column) || !column.isNumbers)),
  userId: author,
  handle: author,
  userName: author,
  isRetweet: (column) => Number(isPlain(column) && (column.isFlag || column.name.meanings.has('is'))),
  retweetedId: reference,
  retweetedUserId: reference,
  retweetedHandle: reference,
  language: (column) =>
    Number(
      !column.isNumbers && !column.isFlagInWords && (isPlain(column) || column.mostly((cell) => !!languageIn(cell))),
    ),
  followers: (column) => (column.isNumbers ? 1 : UNPROVEN),
};

/** How well a column's values suit a role: about 1 if they do, and 0 if they rule it out. */
export function valueScore<R>(column: Evidence<R>, role: JudgedRole, text: Evidence<R> | undefined): number {
  if (column.isEmpty) return isPlain(column) && !column.holdsRecords ? UNPROVEN / 2 : 0;
  // Only some posts are retweets.
  const fullness = role.startsWith('retweeted') ? 1 : 0.5 + 0.5 * column.filledShare;
  return FITS[role](column, text) * fullness;
}
