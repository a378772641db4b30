import type { Role } from '../../exporters/exporter.ts';
import type { Name } from './names.ts';
import type { Meaning } from './vocabulary.ts';

interface Naming {
  /** The meanings that together name the role, and how surely, out of about 10. */
  readonly forms: Readonly<Record<string, number>>;
  /** Further meanings that such a name may have. Any other rules the role out. */
  readonly beside: string;
  /** Set where values can bear out a name that ends in an unknown word. */
  readonly mayEndUnknown?: boolean;
}

const OF_POST = 'post item comment';
const OF_ORIGINAL = 'post item past exact';
const TIME: Naming = {
  forms: { 'created time': 9.8, created: 9.5, time: 9, zone: 8 },
  beside: `${OF_POST} zone exact whole`,
  mayEndUnknown: true,
};

/** Roles are filled in this order, and a column has only one. */
const NAMINGS = {
  text: {
    forms: { 'whole text': 12, text: 10, content: 9.4, post: 8.5, comment: 8, caption: 6 },
    beside: `${OF_POST} content whole caption original user person shown`,
    mayEndUnknown: true,
  },
  id: { forms: { 'id exact': 11, 'post id': 9.5, 'item id': 9.4, id: 9 }, beside: OF_POST },
  time: TIME,
  timeOfDay: { ...TIME, forms: { ...TIME.forms, clock: 9 }, beside: `${TIME.beside} time created` },
  userId: {
    forms: { 'user id': 10, 'person id': 9.5, 'by id': 8, 'owner id': 7 },
    beside: `${OF_POST} person channel created exact`,
  },
  isRetweet: { forms: { 'is retweet': 10, 'is retweet past': 9, retweet: 8 }, beside: 'post item' },
  retweetedId: { forms: { 'retweet id': 9 }, beside: `${OF_ORIGINAL} other` },
  retweetedUserId: { forms: { 'retweet user id': 9, 'retweet person id': 9 }, beside: OF_ORIGINAL },
  retweetedHandle: {
    forms: {
      ...{ 'retweet handle': 10, 'retweet handle name': 10, 'retweet user name': 9, 'retweet user': 8 },
      ...{ 'retweet person': 8, 'original handle name': 6, 'original user': 6, 'original person': 6 },
    },
    beside: `${OF_ORIGINAL} user person`,
  },
  handle: {
    forms: {
      ...{ handle: 11, 'handle name': 11, 'user name': 9.4, user: 8.2, person: 8, 'person name': 7.9, by: 7 },
      ...{ owner: 6, 'owner name': 6, 'shown name': 5, 'page name': 5, name: 4.2 },
    },
    beside: `${OF_POST} user person owner created original`,
  },
  userName: {
    forms: { 'shown name': 10, 'whole name': 9, 'person name': 8, 'user name': 7, name: 4.2 },
    beside: `${OF_POST} user person`,
  },
  language: { forms: { language: 10 }, beside: OF_POST },
  followers: { forms: { 'followers count': 10, followers: 9 }, beside: 'user person' },
} as const satisfies Partial<Record<Role, Naming>>;

export type JudgedRole = keyof typeof NAMINGS;
export const JUDGED_ROLES = Object.keys(NAMINGS) as JudgedRole[];

const FURTHER_MEANING_COST = 0.3;
const UNKNOWN_WORD_COST = 3;
/** `id_str` and `timestamp_ms` come before their rounded twins. */
const EXACTNESS_GAIN = 1.5;
const MIN_SCORE = 4;

/** How surely a name says that its column has this role, or 0. */
export function nameScore({ meanings, unknownWords, endsUnknown }: Name, role: JudgedRole): number {
  const { forms, beside, mayEndUnknown }: Naming = NAMINGS[role];
  if (meanings.size === 0 || (endsUnknown && !mayEndUnknown)) return 0;
  let best = 0;
  for (const [form, score] of Object.entries(forms)) {
    const needed = form.split(' ') as Meaning[];
    if (!needed.every((meaning) => meanings.has(meaning))) continue;
    const further = [...meanings].filter((meaning) => !needed.includes(meaning));
    if (!further.every((meaning) => beside.split(' ').includes(meaning))) continue;
    const gain = further.includes('exact') ? EXACTNESS_GAIN : 0;
    best = Math.max(best, score + gain - further.length * FURTHER_MEANING_COST - unknownWords * UNKNOWN_WORD_COST);
  }
  return best >= MIN_SCORE ? best : 0;
}
