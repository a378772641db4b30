import { messageOf, UsageError } from '../../errors.ts';
import { formatCount } from '../../text/quantities.ts';
import type { Job } from '../job.ts';
import { NO_STOP_WORDS } from '../options.ts';

/** Their table has to fit the memory that a batch keeps for tables. */
export const MAX_STOP_WORDS = 100_000;
const MAX_CHARACTERS = 1_000_000;

/** Gives the words of `--stop-words`, or nothing where each language keeps its own list. */
export const loadStopWords: NonNullable<Job['prepare']> = async ({ stopWords: location }, loadText) => {
  if (location === undefined) return undefined;
  if (location === NO_STOP_WORDS) return [];
  const text = await loadText(location).catch((cause) => {
    throw new UsageError(`cannot read the stop words: ${messageOf(cause)}`, { cause });
  });
  // A sign with a word right after it is a hashtag, which a pair may hold.
  const words = [...new Set(text.replace(/^#(?:[ \t#].*)?$/gm, '').match(/[^\s,"]+/g))].sort();
  if (words.length === 0)
    throw new UsageError(`${location}: holds no stop words; to leave out no word, give --stop-words ${NO_STOP_WORDS}`);
  if (words.length > MAX_STOP_WORDS || words.join('').length > MAX_CHARACTERS)
    throw new UsageError(
      `${location}: is too long for a list of stop words, which holds up to ${formatCount(MAX_STOP_WORDS)} words and ${formatCount(MAX_CHARACTERS)} characters`,
    );
  return words;
};
