import type { SampleRow } from '../../shared/jobs/sample.ts';
import { accountLabel } from '../../shared/jobs/shown.ts';
import { Periods } from '../../shared/selection/periods.ts';
import { largest } from '../../shared/text/collections.ts';
import { formatCount, plural } from '../../shared/text/quantities.ts';
import type { KeywordInContext } from './concordance.ts';
import { INDENT, lineWidth, paragraphsAsText, prose } from './layout.ts';
import { printable, styled } from './text.ts';
import { widthOf } from './width.ts';

interface ShownPosts {
  matched: number;
  /** With `--context`, each has the uses of the terms in its text. */
  posts: (SampleRow & { matches?: KeywordInContext[] })[];
}

const OWN_COLUMNS = ['language', 'tweetId', 'userId', 'handle', 'time', 'text', 'url', 'matches'];

/** The time, the author, the link and the kept fields. It is never wrapped, so that the link stays whole. */
function bylineOf(post: SampleRow, minutes: Periods): string {
  const time = post.time && minutes.label(minutes.startOf(Date.parse(post.time))).replace('T', ' ');
  const kept = Object.entries(post).filter(([column, value]) => !OWN_COLUMNS.includes(column) && value !== '');
  const facts = [time, accountLabel(post), post.url, ...kept.map(([column, value]) => `${column}: ${value}`)];
  return styled('dim', printable(facts.filter(Boolean).join('  ')));
}

function aligned(posts: ShownPosts['posts'], minutes: Periods): string[] {
  const tidy = (text: string) => printable(text.replace(/\s+/g, ' '));
  const lines = posts.flatMap((post) =>
    // Pseudonyms can take a term out of the text that it selected.
    (post.matches?.length ? post.matches : [{ before: '', term: '', after: post.text }]).map((use) => ({
      ...{ before: tidy(use.before), term: tidy(use.term), after: tidy(use.after) },
      byline: bylineOf(post, minutes),
    })),
  );
  const widest = (widths: number[]) => Math.min(lineWidth(), largest(widths));
  const left = widest(lines.map(({ before }) => widthOf(before)));
  const right = widest(lines.map(({ term, after }) => widthOf(term + after)));
  const filling = (width: number, text: string) => ' '.repeat(Math.max(0, width - widthOf(text)));
  return lines.map(
    ({ before, term, after, byline }) =>
      `${filling(left, before)}${before}${styled('bold', term)}${after}${filling(right, term + after)}  ${byline}`,
  );
}

export function renderPosts({ matched, posts }: ShownPosts, timezone?: string): string {
  const minutes = new Periods('minute', timezone);
  const paragraphs = posts[0]?.matches
    ? [aligned(posts, minutes)]
    : posts.map((post) => [bylineOf(post, minutes), ...prose(post.text.split(/\n+/), lineWidth(), INDENT)]);
  const part = posts.length < matched ? ` This is a random sample of ${formatCount(posts.length)}.` : '';
  return paragraphsAsText([...paragraphs, [`${plural(matched, 'post')} matched.${part}`]]);
}
