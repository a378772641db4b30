import type { RecordKind } from '../../records.ts';
import { flagOf, type ValidRequest } from '../../request.ts';
import { Periods } from '../../selection/periods.ts';
import { repeatsIn } from '../../selection/repeats.ts';
import { REFUSALS } from '../../selection/selection.ts';
import type { SelectionStats } from '../../selection/stats.ts';
import { formatCount, plural } from '../../text/quantities.ts';

/** Fewer repeats than this hardly change a ranking. */
const REPEATS_WORTH_A_WARNING = 0.01;

const NOUNS = { post: 'post', article: 'article', mentions: 'GDELT row', document: 'line' };
const OF_POSTS_ONLY: readonly string[] = ['retweets', 'user', 'withoutUser'];

/** Names the option that left out the last records of a kind, if none of that kind was kept. */
export function whyNoneKept(selection: SelectionStats, kind: RecordKind): string | undefined {
  if (selection[kind === 'post' || kind === 'article' ? (`${kind}s` as const) : 'others'] > 0) return undefined;
  const refusals = REFUSALS.filter((refusal) => kind === 'post' || !OF_POSTS_ONLY.includes(refusal));
  const last = refusals.findLast((refusal) => selection.leftOut[refusal]);
  if (!last) return undefined;
  if (last === 'untimed') return `--from and --to select nothing: no ${NOUNS[kind]} has a time`;
  const count = plural(selection.leftOut[last]!, NOUNS[kind]);
  const isAlone = Object.keys(selection.leftOut).length === 1;
  const flag = flagOf(last);
  return `${flag} selects nothing: it leaves out the ${count} ${isAlone ? 'of the input' : 'that the other options kept'}`;
}

function repeatsWarning(selection: SelectionStats): string | undefined {
  const { posts } = selection;
  const { count, isEstimate } = repeatsIn(selection);
  if (count === 0 || count < posts * REPEATS_WORTH_A_WARNING) return undefined;
  const share = `${Math.round((100 * count) / posts)}%`;
  const howMany = isEstimate
    ? `about ${share} of the posts`
    : `${formatCount(count)} of ${plural(posts, 'post')} (${share})`;
  return `${howMany} repeat an earlier one and are counted again; --unique counts each post once`;
}

function gapWarning({ by = 'day', timezone }: ValidRequest, { covered = [] }: SelectionStats): string | undefined {
  const [first, second] = covered;
  if (!first || !second) return undefined;
  const periods = new Periods(by, timezone);
  const dates = new Set([periods.label(first[1]), periods.label(periods.previous(second[0]))]);
  const more = covered.length > 2 ? `, and in ${plural(covered.length - 2, 'later gap')}` : '';
  return `there are no posts for ${[...dates].join(' to ')}${more}; rising leaves out the ${by} after a gap, which has nothing to be compared with`;
}

/** What the summary warns of about the selected records. */
export function selectionWarnings(request: ValidRequest, selection: SelectionStats): string[] {
  const { leftOut, withoutAuthor, withoutId, posts, articles } = selection;
  return [
    repeatsWarning(selection),
    gapWarning(request, selection),
    leftOut.untimed &&
      posts + articles > 0 &&
      `--from and --to left out ${plural(leftOut.untimed, articles > 0 ? 'record' : 'post')} without a time`,
    request.by &&
      posts > 0 &&
      selection.firstPostMs === undefined &&
      'no post has a time, so --by puts them all in the period "unknown"; if a column has it, name it with --time-column',
    withoutAuthor &&
      `${plural(withoutAuthor, 'post')} without an author counted for no account; if a column names the author, give --user-column`,
    request.unique && withoutId && `--unique kept ${plural(withoutId, 'post')} without an id, which it cannot compare`,
    ...Object.entries(selection.warnings)
      .map(([message, records]) => `${message} (${plural(records, 'record')})`)
      .sort(),
  ].filter((warning) => typeof warning === 'string');
}
