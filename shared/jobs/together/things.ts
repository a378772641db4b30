import type { ColumnWriter } from '../../engine/column.ts';
import { writtenField } from '../../engine/field.ts';
import type { Message } from '../../engine/stations.ts';
import { ID, TEXT } from '../../engine/value-types.ts';
import type { Post } from '../../records.ts';
import { domainOf } from '../../text/links.ts';
import { abridged } from '../../text/phrases.ts';
import * as Plain from '../../text/plain-codes.ts';
import { decoded } from '../../text/span.ts';
import { copiedTextOf } from '../copies.ts';
import { plainBytes, plainValue } from '../fields/plain.ts';
import { mentionedIn } from '../linking/accounts.ts';
import type { JobOptions } from '../options.ts';
import type { ThingKind } from './options.ts';
import type { Share } from './shares.ts';

const MAX_SHOWN_CHARACTERS = 140;
const RETWEET = 'retweet ';

/** A retweet's thing is its original's id, as `ID` keeps it. Any other starts with this, and then its kind and its value. */
const SPELLED = '\0';

/** Returns false if it has none. */
function writeOriginal(post: Post, out: ColumnWriter): boolean {
  const bytes = post.utf8?.('retweetedId');
  if (bytes && out.asciiId(bytes)) return true;
  const { id, userId, text } = post.retweeted ?? {};
  // Where the text stands for the id, two accounts may have posted it. A forwarded picture has neither.
  if (id) out.text(id === text && !bytes ? `${SPELLED}${RETWEET}of ${userId}: ${text}` : ID.encode(id));
  return Boolean(id);
}

/**
 * What posts share, and how a share is shown where its thing says little: a retweet by its text, and a text under
 * pseudonyms, which is shared by the digest of its real words. A retweet shares only its original.
 */
export function thingFields(job: string, on: readonly ThingKind[], options: JobOptions, showsRetweets: boolean) {
  const loose = on.includes('text') && options.loose === true;
  const valuesOf: Record<Exclude<ThingKind, 'retweet'>, (post: Post) => readonly string[]> = {
    text: (post) => [copiedTextOf(post, loose) ?? ''],
    link: (post) => post.links,
    domain: (post) => post.links.map(domainOf),
    hashtag: (post) => post.hashtags,
    mention: (post) => (post.handle ? post.mentions : mentionedIn(post).map(({ id, handle }) => id || handle)),
  };
  const [sharesOriginals, kinds] = [on.includes('retweet'), on.filter((kind) => kind !== 'retweet')];
  // A batch reads the second field after the first, so the first does the work of both.
  const shown: string[] = [];
  let count = 0;
  const things = writtenField(`things of ${job}`, TEXT, (post, out, { asRead, digestOf }) => {
    count = 0;
    if (post.isRetweet) {
      if (sharesOriginals && writeOriginal(post, out)) shown[count++] = showsRetweets ? shownRetweet(post.text) : '';
      return;
    }
    for (const kind of kinds) {
      for (const value of valuesOf[kind](post)) {
        if (!value) continue;
        const digest = kind === 'text' && digestOf?.([copiedTextOf(asRead as Post, loose)!]);
        out.text(`${SPELLED}${kind} ${digest || value}`);
        shown[count++] = digest ? shortened(`${kind} ${value}`) : '';
      }
    }
  });
  const asShown = writtenField(`shown things of ${job}`, TEXT, (_post, out) => {
    for (let index = 0; index < count; index++) out.text(shown[index]!);
  });
  // The other things need strings, which cost more than reading each post by itself does.
  const plain = kinds.length === 0 ? plainRetweets(showsRetweets) : undefined;
  return {
    thing: { ...things, itemsOf: things.name, plain: plain?.thing },
    shown: { ...asShown, itemsOf: things.name, plain: plain?.shown },
  };
}

function plainRetweets(areShown: boolean) {
  const shown = plainValue((posts, post, out) => {
    if (posts.isRetweet(post)) out.text(areShown ? shownRetweet(decoded(posts.span(post, Plain.TEXT))) : '');
  });
  return { thing: plainBytes(Plain.ORIGINAL_ID), shown: areShown ? { ...shown, part: Plain.TEXT } : shown };
}

function shortened(text: string): string {
  return abridged(text, MAX_SHOWN_CHARACTERS);
}

/** Such as `link https://a.example/`. */
export function shownThing(thing: string): string {
  return shortened(thing.startsWith(SPELLED) ? thing.slice(SPELLED.length) : RETWEET + ID.decode(thing));
}

/** Two jobs give the same warning, and only one of them is told a retweet's text. */
export function viralName(shares: readonly Message<Share>[]): string {
  const { address, parts } = shares[0]!;
  if (!address.startsWith(SPELLED) || address.startsWith(SPELLED + RETWEET) || !parts[3]) return shownThing(address);
  return shares.map(({ parts }) => parts[3]).sort()[0]!;
}

function shownRetweet(text: string): string {
  return text && shortened(RETWEET + text.replace(/^RT /, 'of '));
}
