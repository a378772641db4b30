import type { Post } from '../records.ts';
import { dateTests } from './dates.ts';
import { idInLabel } from './identity.ts';
import type { SelectionOptions } from './options.ts';
import { comparable, termFinder } from './terms.ts';

/** Why a record is left out, in the order of the tests. `untimed` is a record without a time, where dates select. */
export const REFUSALS = [
  'untimed',
  'from',
  'to',
  'retweets',
  'user',
  'withoutUser',
  'match',
  'matchAll',
  'without',
  'where',
] as const;
export type Refusal = (typeof REFUSALS)[number];

/** The fields of a post that a selection looks at. */
export type SelectablePost = Pick<Post, 'text' | 'searchedText' | 'userId' | 'handle' | 'isRetweet'>;

/** Returns nothing for a post that counts. The time is passed by itself, as a stream may time a post by its arrival. */
export type PostSelector<P = SelectablePost> = (post: P, timeMs: number | undefined) => Refusal | undefined;

function authorFinder<P extends SelectablePost>(users: readonly string[], shownAs?: (post: P) => P) {
  const plain = (name: string) => comparable(name).replace(/^@/, '');
  const names = new Set(users.flatMap((user) => [user.trim(), idInLabel(user.trim()) ?? []].flat()).map(plain));
  const isNamed = ({ userId, handle }: P) => names.has(plain(userId)) || names.has(plain(handle));
  return shownAs ? (post: P) => isNamed(post) || isNamed(shownAs(post)) : isNamed;
}

/** Selects by `from` and `to` alone. Missing if neither is given. */
export function dateSelector(
  options: SelectionOptions,
): ((timeMs: number | undefined) => Refusal | undefined) | undefined {
  if (!options.from && !options.to) return undefined;
  const keeps = dateTests(options);
  return (timeMs) => {
    if (timeMs === undefined) return 'untimed';
    if (!keeps.from(timeMs)) return 'from';
    return keeps.to(timeMs) ? undefined : 'to';
  };
}

/** Missing if the options keep every post. With `shownAs`, an account is also known by its pseudonym. */
export function postSelector<P extends SelectablePost = SelectablePost>(
  options: SelectionOptions,
  shownAs?: (post: P) => P,
): PostSelector<P> | undefined {
  const { match, matchAll, without, user, withoutUser, retweets = true } = options;
  const byDate = dateSelector(options);
  if (!byDate && retweets && !(match || matchAll || without || user || withoutUser)) return undefined;
  const [isWanted, isUnwanted] = [user, withoutUser].map((users) => users && authorFinder(users, shownAs));
  const [hasWanted, hasUnwanted] = [match, without].map((terms) => terms && termFinder(terms));
  const needed = matchAll?.map((term) => termFinder([term]));
  return (post, timeMs) => {
    const refusal = byDate?.(timeMs);
    if (refusal) return refusal;
    if (!retweets && post.isRetweet) return 'retweets';
    if (isWanted && !isWanted(post)) return 'user';
    if (isUnwanted?.(post)) return 'withoutUser';
    if (!hasWanted && !needed && !hasUnwanted) return undefined;
    const { text, searchedText } = post;
    if (hasWanted && !hasWanted(text, searchedText)) return 'match';
    if (needed?.some((isIn) => !isIn(text, searchedText))) return 'matchAll';
    return hasUnwanted?.(text, searchedText) ? 'without' : undefined;
  };
}
