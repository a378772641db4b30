// The numbers that both sides of the tokeniser know. `assembly/batch/` compiles this file too.

// A character's entry: its kind in five bits, three flags, and then up to three bytes that folding puts in its place.
// An entry of zero is a character that has not been met yet.
export const KIND_BITS = 31;
export const LETTER = 1;
export const HEBREW_LETTER = 2;
export const DIGIT = 3;
/** A letter of a script that puts no spaces between words. */
export const UNSPACED = 4;
export const MARK = 5;
/** An underscore: part of a word, but not at its end. */
export const CONNECTOR = 6;
/** The same goes for joiners and marks of direction. */
export const INVISIBLE = 7;
export const JOINS_LETTERS = 8;
export const JOINS_DIGITS = 9;
export const JOINS_LIKE = 10;
export const JOINS_HEBREW = 11;
export const HYPHEN = 12;
export const EMOJI = 13;
export const HALF_FLAG = 14;
/** A skin tone, a keycap or a tag. */
export const EMOJI_PART = 15;
export const SIGN = 16;
export const SPACE = 17;

// A line takes over the last two of these flags from its characters.
export const CAPITAL = 32;
/** Folded in another way for words than for plain pairs. */
export const REFOLDED = 64;
/** What it folds to depends on its neighbours, or has another length. */
export const NEEDS_RUNTIME = 128;

// A line is a folded text, with the byte 0xFF after each of its tokens. These are the places of its 32-bit numbers.
export const LINE_ROW = 0;
export const LINE_START = 1;
export const LINE_END = 2;
export const LINE_FLAGS = 3;
export const LINE_STOP_WORDS = 4;
export const LINE_ARTICLES = 5;
export const LINE_SIZE = 6;

// A piece is a word, or a gap that keeps two words from being a pair: a column's value, and then these flags.
export const PIECE_SIZE = 4;
export const IN_PAIRS = 1;
export const IN_WORDS = 2;
/** Unspaced letters that are still to be cut. A spare piece follows for each letter after the first. */
export const RUN = 4;
export const SPARE = 8;
