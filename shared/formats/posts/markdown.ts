// Reddit's Markdown. Only its marks have to go, so a few passes do, where a parser would take ten times as long.
import { once } from '../../once.ts';
import { decodeEntities, keepingLast, type Piece, type Plain, plainOf } from './markup.ts';
import { decodeTwitterText } from './values.ts';

const ESCAPED = /\\([!-/:-@[-`{-~])/g;
const LABEL = String.raw`\[((?:\\.|\[[^[\]\n]{0,200}\]|[^[\]\\]){0,1000})\]`;
const TARGET = String.raw`\(\s{0,9}<?((?:\\.|\([^\s()]{0,200}\)|[^\s()<>\\]){0,2000})>?(?:\s{1,9}"[^"\n]{0,200}")?\s{0,9}\)`;
/** What no mark has a meaning in. A bare link or name keeps its underscores, and leaves the marks after it. */
const LITERAL = new RegExp(
  [
    String.raw`^ {0,3}\x60{3}[^\n\x60]*\n([^]*?)\n {0,3}\x60{3}|\x60([^\x60\n]+)\x60`,
    `(!?)${LABEL}${TARGET}`,
    String.raw`<(https?://[^\s<>]+)>`,
    String.raw`(?:https?://|\bu/)(?:\\.|(?!!<)[^\s<>[\]|\\]){0,2000}(?:\\.|[^\s<>[\]|\\*_~!])|\\[!-/:-@[-\x60{-~]`,
  ].join('|'),
  'gm',
);
const RULE = /^[ |:]*(?:-{3}|:-|\*{3}|_{3}|={3})[-*_=|: ]*$/gm;
/** One `#` with a word right after it is a hashtag. */
const LINE_START = /^ {0,3}(?:(?:>(?!!)|#{2,6}|# |[-*+] ) *)+/gm;
const aroundWords = once(() => [
  /(?<![*])(\*{1,3}|~~)(?![\s*])(.{1,1000}?)(?<![\s*])\1/g,
  /(?<![\p{L}\p{N}_])(_{1,3})(?![\s_])(.{1,1000}?)(?<![\s_])\1(?![\p{L}\p{N}_])/gu,
  /(>!)(.{1,1000}?)!</g,
  /(\^{1,9}\()([^()\n]{1,1000})\)/g,
]);
const raised = once(() => /(?<!\S)\^+(?=[\p{L}\p{N}\0])/gu);
/** The editor keeps an empty line open with this space. */
const ZERO_WIDTH_SPACE = /\u200b/g;
const PLACE_OF_LITERAL = /\0(\d+)\0/;

function withoutMarks(text: string): string {
  const inLines = text.replace(RULE, '').replace(LINE_START, '');
  // Twice, for a mark inside another.
  return [...aroundWords(), ...aroundWords()]
    .reduce((rest, marks) => rest.replace(marks, '$2'), inLines)
    .replace(raised(), '');
}

function unescaped(text: string): string {
  return text.replace(ESCAPED, '$1');
}

function piecesOf(markdown: string): Piece[] {
  const literals: Piece[] = [];
  const marked = markdown.replace(LITERAL, (whole, block, code, picture, label, target, bracketed) => {
    if (label === undefined) literals.push({ text: block ?? code ?? bracketed ?? unescaped(whole) });
    else literals.push({ text: picture ? '' : plainOf(piecesOf(label)).text, target: unescaped(target) });
    return `\0${literals.length - 1}\0`;
  });
  const pieces: Piece[] = [];
  for (const [index, part] of withoutMarks(marked).split(PLACE_OF_LITERAL).entries()) {
    const piece = index % 2 ? literals[Number(part)]! : { text: decodeEntities(part).replace(ZERO_WIDTH_SPACE, '') };
    const last = pieces.at(-1);
    if (last && last.target === undefined && piece.target === undefined) last.text += piece.text;
    else pieces.push(piece);
  }
  return pieces;
}

/** Reddit's API escapes `&`, `<` and `>` once more, as Twitter's does. */
export const fromMarkdown = keepingLast(
  (markdown): Plain => plainOf(piecesOf(decodeTwitterText(markdown).replaceAll('\0', ''))),
);
