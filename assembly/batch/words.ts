// Cuts lines into pieces, and makes the columns of words and of clean pairs from those.
import {
  CONNECTOR, DIGIT, EMOJI, HALF_FLAG, IN_PAIRS, IN_WORDS, LINE_ARTICLES, LINE_END, LINE_ROW, LINE_SIZE, LINE_START,
  LINE_STOP_WORDS, MARK, PIECE_SIZE, RUN, SIGN, SPACE, SPARE, UNSPACED,
} from '../../shared/engine/words/codes';
import { SEPARATOR, byteAt, putValue } from './characters';
import { LINK, after, asciiLetters, emojiEnd, hasLetter, isHost, isLetter, kindAt, linkEnd, wordEnd } from './word-ends';
import { flagsOfWord } from './word-table';

const PIECE_BYTES: usize = PIECE_SIZE * 4;
const EVERYWHERE: u32 = IN_PAIRS | IN_WORDS;
/** The segmenter's time grows with the square of a run's length, so a long one becomes several. */
const MAX_RUN_BYTES: usize = 3000;
const HASH: u32 = 0x23;
const DOLLAR: u32 = 0x24;
const APOSTROPHE: u32 = 0x27;
const AT_SIGN: u32 = 0x40;
/** `www.` as a little-endian number. */
const WWW: u32 = 0x2e777777;

let nextPiece: usize = 0;
let row: u32 = 0;
let stopWords: usize = 0;
let articles: usize = 0;
let runs: u32 = 0;

@inline function putPiece(start: usize, end: usize, flags: u32): void {
  store<u32>(putValue(nextPiece, row, start, end), flags);
  nextPiece += PIECE_BYTES;
}

/** A stop word's flags say where it is left out. Gives the word's end. */
@inline function putWord(start: usize, end: usize, flags: u32): usize {
  putPiece(start, end, flags & ~flagsOfWord(stopWords, start, end));
  return end;
}

@inline function putGap(end: usize): usize {
  putPiece(end, end, 0);
  return end;
}

function putRun(start: usize): usize {
  const first = nextPiece;
  let at = start;
  for (let kind = UNSPACED; (kind == UNSPACED || kind == MARK) && at - start < MAX_RUN_BYTES; kind = kindAt(at)) {
    putPiece(at, at, SPARE);
    at = after(at);
  }
  store<u32>(putValue(first, row, start, at), RUN);
  runs++;
  return at;
}

@inline function startsWithArticle(at: usize): bool {
  if (!articles) return false;
  const end = at + asciiLetters(at);
  return end > at && byteAt(end) == APOSTROPHE && flagsOfWord(articles, at, end) != 0;
}

/** Cuts off what starts with a letter or a digit, and gives its end. */
@inline function cutWord(at: usize): usize {
  if (load<u32>(at) == WWW) return putGap(linkEnd(at));
  const end = wordEnd(at, false);
  return isHost(at, end) ? putGap(linkEnd(end)) : putWord(at, end, hasLetter ? EVERYWHERE : IN_PAIRS);
}

/** Cuts off a hashtag, a mention or a cashtag, and gives its end, or `at` if there is none. */
@inline function cutSigned(at: usize, isAfterWord: bool): usize {
  const sign = byteAt(at);
  if (sign != HASH && sign != DOLLAR && sign != AT_SIGN) return at;
  const kind = kindAt(at + 1);
  if (sign == DOLLAR) return isLetter(kind) && !isAfterWord ? putWord(at, wordEnd(at + 1, false), EVERYWHERE) : at;
  if (kind > UNSPACED && kind != CONNECTOR) return at;
  const end = wordEnd(at + 1, sign == HASH);
  if (end == at + 1) return at;
  if (sign != HASH) return putGap(end);
  // Weibo closes a topic with a second sign, and the text goes on without a space.
  return putWord(at, end, IN_PAIRS) + usize(byteAt(end) == HASH && kindAt(end + 1) == UNSPACED);
}

/** Gives the address of the token's separator. */
function cutToken(at: usize): usize {
  const firstPiece = nextPiece;
  let last = SPACE;
  for (let kind = kindAt(at); kind != SPACE; last = kind, kind = kindAt(at)) {
    if (startsWithArticle(at)) {
      at = putGap(at + asciiLetters(at) + 1);
      kind = SIGN;
    } else if (kind <= DIGIT) at = cutWord(at);
    else if (kind == UNSPACED) at = putRun(at);
    else if (kind == LINK) at = putGap(linkEnd(at));
    else if (kind == EMOJI || kind == HALF_FLAG) at = putWord(at, emojiEnd(at), EVERYWHERE);
    else {
      const end = cutSigned(at, last <= DIGIT);
      // Where there are no spaces, only punctuation shows that two words are not neighbours.
      if (end == at && (last == UNSPACED || kindAt(after(at)) == UNSPACED)) putGap(at);
      at = max(end, after(at));
    }
  }
  return nextPiece == firstPiece ? putGap(at) : at;
}

/** Writes at most one piece for each byte of the lines, and gives the end of the pieces. */
export function cutLines(line: usize, count: u32, to: usize): usize {
  nextPiece = to;
  runs = 0;
  for (const last = line + count * LINE_SIZE * 4; line < last; line += LINE_SIZE * 4) {
    row = load<u32>(line, LINE_ROW * 4);
    stopWords = load<u32>(line, LINE_STOP_WORDS * 4);
    articles = load<u32>(line, LINE_ARTICLES * 4);
    const end: usize = load<u32>(line, LINE_END * 4);
    for (let at: usize = load<u32>(line, LINE_START * 4); at < end; at++) {
      const lettersEnd = at + asciiLetters(at);
      at = byteAt(lettersEnd) == SEPARATOR ? putWord(at, lettersEnd, EVERYWHERE) : cutToken(at);
    }
  }
  return nextPiece;
}

/** How many runs the last `cutLines` left to be cut. */
export function runCount(): u32 {
  return runs;
}

/** Writes the column of words, and gives its end. */
export function tellingWords(piece: usize, end: usize, to: usize): usize {
  for (; piece < end; piece += PIECE_BYTES) {
    v128.store(to, v128.load(piece));
    to += select<usize>(12, 0, load<u32>(piece, 12) & IN_WORDS);
  }
  return to;
}

/** Writes the column of clean pairs, and gives its end. Each word is copied to `text` once, with a separator. */
export function cleanPairs(piece: usize, end: usize, text: usize, to: usize): usize {
  let previous: usize = 0;
  let previousRow: u32 = 0;
  for (; piece < end; piece += PIECE_BYTES) {
    const flags = load<u32>(piece, 12);
    if (flags & IN_PAIRS) {
      const start: usize = load<u32>(piece, 4);
      const length = load<u32>(piece, 8) - start;
      for (let done: usize = 0; done < length; done += 16) v128.store(text + done, v128.load(start + done));
      store<u8>(text + length, SEPARATOR);
      if (previous && previousRow == load<u32>(piece)) to = putValue(to, previousRow, previous, text + length);
      previous = text;
      previousRow = load<u32>(piece);
      text += length + 1;
    } else if (flags != SPARE) previous = 0;
  }
  return to;
}
