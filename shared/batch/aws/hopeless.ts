// A mapper that runs out of time has been paid for in vain. So what no Lambda can finish is refused beforehand.
import pMap from 'p-map';
import { storedFile } from '../../bytes/stored-file.ts';
import { InputError, UsageError } from '../../errors.ts';
import { withFileName } from '../../input/faults.ts';
import { cutInput } from '../../input/read.ts';
import type { ValidRequest } from '../../request.ts';
import type { Storage } from '../../storage/storage.ts';
import { formatBytes, formatCount, plural } from '../../text/quantities.ts';
import type { Screening } from '../plan/plan.ts';
import { splitBytes } from '../plan/splits.ts';
import type { Piece, Split } from '../types.ts';
import { cuttingAdvice } from './cutting-advice.ts';
import { readingSeconds } from './heavy.ts';
import { LAMBDA_TIMEOUT_SECONDS, MODEL } from './model.ts';

const MAX_NAMED_FILES = 20;

export function isHopeless(split: Split): boolean {
  return readingSeconds(split) > LAMBDA_TIMEOUT_SECONDS;
}

function describe(split: Split): string {
  const [least, most] = [1, MODEL.slowCoreFactor].map((factor) =>
    formatCount(Math.ceil((readingSeconds(split) * factor) / 60)),
  );
  return `${split.pieces[0]!.location}: one mapper would have to read ${formatBytes(splitBytes(split))} alone, which takes ${least} to ${most} minutes, and Lambda allows 15`;
}

/** Where damage hides the rest of a file, only a mapper that reads all of it can tell what to skip. */
async function isCutWithoutSkipping(storage: Storage, file: Piece, request: ValidRequest): Promise<boolean> {
  try {
    return ((await cutInput(storage, file, 2, { ...request, skipUnreadable: false }))?.length ?? 0) > 1;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** What is wrong with a slow split and what to do about it, unless a mapper would pass its file over. */
async function explain(storage: Storage, split: Split, request: ValidRequest) {
  const file = split.pieces[0]!;
  if (splitBytes(split) <= (request.splitSize ?? 0)) {
    if (isHopeless(split)) throw new UsageError(`${describe(split)}; give a smaller --split-size`);
    return { problem: describe(split), advice: 'give a smaller --split-size' };
  }
  if (request.skipUnreadable && !file.range && (await isCutWithoutSkipping(storage, file, request)))
    return { problem: describe(split), advice: 'leave out --skip-unreadable, which keeps such a file in one piece' };
  try {
    const advice = await cuttingAdvice(storedFile(storage, file), request);
    return advice && { problem: describe(split), advice };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // The mapper meets the same fault in the file's first bytes, and skips the file.
    if (request.skipUnreadable) return undefined;
    throw withFileName(error, file.location);
  }
}

/** Throws for a file that no mapper could finish or, with `skipUnreadable`, leaves it out. Warns of one that a slow core would not finish. */
export async function screenSplits(
  storage: Storage,
  splits: readonly Split[],
  request: ValidRequest,
): Promise<Screening> {
  const slow = splits.filter((split) => readingSeconds(split) * MODEL.slowCoreFactor > LAMBDA_TIMEOUT_SECONDS);
  slow.sort((a, b) => readingSeconds(a) - readingSeconds(b));
  const slowestOfEachFile = [...new Map(slow.map((split) => [split.pieces[0]!.location, split])).values()].reverse();
  const explained = await pMap(
    slowestOfEachFile,
    async (split) => {
      const found = await explain(storage, split, request);
      return found ? [{ split, ...found }] : [];
    },
    { concurrency: 16 },
  );
  const refused = explained.flat().filter(({ split }) => isHopeless(split));
  if (refused[0] && !request.skipUnreadable) {
    const others = refused.length > 1 ? ` (${plural(refused.length - 1, 'more file')} like it)` : '';
    const { problem, advice } = refused[0];
    throw new InputError(
      `${problem}${others}; run on your own machine, pass it over with --skip-unreadable, or ${advice}`,
    );
  }
  const warnings = explained
    .flat()
    .slice(0, MAX_NAMED_FILES)
    .map(({ split, problem, advice }) =>
      isHopeless(split)
        ? `${problem}, so it was skipped; to count it, ${advice}`
        : `${problem}; if it runs out of time, ${advice}`,
    );
  return { refused: refused.map(({ split }) => split.pieces[0]!.location), warnings };
}
