import type { FieldContext } from '../../engine/field.ts';
import type { Post } from '../../records.ts';
import { domainOf } from '../../text/links.ts';
import { copiedTextOf } from '../copies.ts';
import { mentionedIn, textIn } from '../linking/accounts.ts';
import type { ThingKind } from './options.ts';

const MAX_SHOWN_CHARACTERS = 140;
const RETWEET = 'retweet ';

/** A thing is its kind and its value, such as `link https://a.example/`. */
type Thing = readonly [thing: string, shown?: string];

function originalOf(post: Post): Thing[] {
  if (post.utf8?.('retweetedId')) return [[RETWEET + textIn(post, 'retweetedId')]];
  const { id, userId, text } = post.retweeted ?? {};
  // Where the text stands for the id, two accounts may have posted it. A forwarded picture has neither.
  return id ? [[RETWEET + (id === text ? `of ${userId}: ${text}` : id)]] : [];
}

/** With pseudonyms, a text is shared by the digest of its real words, and has to say how it is shown. */
function textOf(post: Post, isLoose: boolean, { asRead, digestOf }: FieldContext): Thing[] {
  const text = copiedTextOf(post, isLoose);
  if (!text) return [];
  if (!digestOf) return [[`text ${text}`]];
  return [[`text ${digestOf([copiedTextOf(asRead as Post, isLoose)!])}`, shownThing(`text ${text}`)]];
}

/** What posts share. A retweet shares only its original. */
export function thingsReader(on: readonly ThingKind[], isLoose: () => boolean) {
  const loose = on.includes('text') && isLoose();
  const valuesOf: Record<Exclude<ThingKind, 'retweet' | 'text'>, (post: Post) => readonly string[]> = {
    link: (post) => post.links,
    domain: (post) => post.links.map(domainOf),
    hashtag: (post) => post.hashtags,
    mention: (post) => (post.handle ? post.mentions : mentionedIn(post).map(({ id, handle }) => id || handle)),
  };
  const [sharesOriginals, kinds] = [on.includes('retweet'), on.filter((kind) => kind !== 'retweet')];
  return (post: Post, context: FieldContext): Thing[] => {
    if (post.isRetweet) return sharesOriginals ? originalOf(post) : [];
    const things: Thing[] = [];
    for (const kind of kinds) {
      if (kind === 'text') things.push(...textOf(post, loose, context));
      else for (const value of valuesOf[kind](post)) if (value) things.push([`${kind} ${value}`]);
    }
    return things;
  };
}

export function shownThing(thing: string): string {
  if (thing.length <= MAX_SHOWN_CHARACTERS) return thing;
  return `${thing.slice(0, MAX_SHOWN_CHARACTERS).replace(/[\ud800-\udbff]$/, '')}…`;
}

/** An id says little to a reader, so a retweet is shown by its text, if it has one. */
export function shownRetweet(post: Post): string {
  return post.isRetweet && post.text ? shownThing(RETWEET + post.text.replace(/^RT /, 'of ')) : '';
}
