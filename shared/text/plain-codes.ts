// The numbers that both sides of plain posts know. `assembly/plain/` compiles this file too.

// What a plain post is read from, in the order in which the kernel is told where each lies. A table has those
// before `CELL_COUNT`.
export const ID_CELL = 0;
export const USER_ID_CELL = 1;
export const HANDLE_CELL = 2;
export const LANGUAGE_CELL = 3;
export const TIME_CELL = 4;
export const TEXT_CELL = 5;
/** The source's own fields that a request names. */
export const OWN_CELLS = 6;
export const CELL_COUNT = 10;
export const TIME_MS_CELL = 10;
export const IDENTITY_CELL = 11;
export const ORIGINAL_CELL = 12;
/** Hashtags, mentions and links. */
export const LIST_CELLS = 13;
/** The id, user id, handle, text and three lists of a retweet's original. */
export const ORIGINAL_CELLS = 16;
export const USER_NAME_CELL = 23;
export const FOLLOWERS_CELL = 24;
/** A record that has an object here, and no author, is a notice. */
export const NOTICE_CELL = 25;
/** No place, but the first cell after the own ones that are in use. */
export const END_OF_OWN = 26;
/** No places either, but the only languages of which more than the language is needed. The first is 0 where all are. */
export const WANTED_LANGUAGES = 27;
export const PLACE_COUNT = 35;

// A post, in words of 32 bits. Each part says where some bytes start and end, or is 0 where there are none.
// An id has its length in front, as a key holds it. A set of parts is a word with the bit `1 << part` of each.
export const ID = 0;
export const USER_ID = 2;
export const FOLDED_USER_ID = 4;
export const HANDLE = 6;
export const TEXT = 8;
/** The text again, unless the post is a retweet. */
export const OWN_TEXT = 10;
/** Only a tweet has this. In a table, the original's text stands for its id, and its author has to go with that. */
export const ORIGINAL_ID = 12;
export const ORIGINAL_ID_OR_TEXT = 14;
export const AUTHOR_OF_TEXT = 16;
/** Every retweet has this. */
export const ORIGINAL_USER_ID = 18;
export const ORIGINAL_HANDLE = 20;
export const ORIGINAL_TEXT = 22;
/** The platform's own lists, as they are written. Each item follows its length in two bytes. */
export const HASHTAGS = 24;
export const MENTIONS = 26;
export const LINKS = 28;
/** Only a tweet has these two, which come together. */
export const USER_NAME = 30;
export const FOLLOWERS = 32;
/** The two or three letters of its language. */
export const LANGUAGE = 34;
/** Which signs a text without lists may hold. */
export const SIGNS = 35;
/** These two are doubles, and NaN where a post has no time or no id. */
export const TIME = 36;
export const REPEAT_HASH = 38;
/** The values of the `OWN_CELLS`, which are neither trimmed nor checked to be UTF-8. */
export const OWN_VALUES = 40;
export const POST_WORDS = 48;
/** No part, but in a set of them it says that notices need only be counted. */
export const NOTICES = 1;

// What a column is given for a post whose part is empty.
export const NO_VALUE = 0;
export const EMPTY_VALUE = 1;
export const LEFT_TO_CALLER = 2;

export const HAS_HASH = 1;
export const HAS_AT_SIGN = 2;
export const HAS_SLASH = 4;

/** So many posts stay near the processor while every field is made of them. */
export const MAX_POSTS = 512;
export const MAX_BYTES = 0x30000;
/** Of a text, and of each list as JSON. */
export const MAX_TEXT_BYTES = 0x4000;
export const MAX_NAME_BYTES = 100;
export const MAX_OWN_BYTES = 500;
/** Of what goes before an own value in a column, with its length in one byte. */
export const MAX_PREFIX_BYTES = 128;
export const MAX_POST_BYTES = 4 * MAX_TEXT_BYTES + 12 * MAX_NAME_BYTES + 5 * MAX_OWN_BYTES;
