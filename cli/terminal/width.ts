import { eastAsianWidth } from 'get-east-asian-width';

// The string-width package does this too, but compiling its emoji pattern takes longer than a small run.

const TAKES_NO_ROOM = /[\p{Mn}\p{Me}\p{Cf}\p{Emoji_Modifier}]/u;
const JOINER = '\u200d';
const AS_EMOJI = '\ufe0f';

/** Each character with the columns that it adds on a terminal. */
function* advances(text: string): Generator<[character: string, columns: number]> {
  let previous = '';
  let previousColumns = 0;
  for (const character of text) {
    const code = character.codePointAt(0)!;
    let columns: number = code < 0x300 ? 1 : eastAsianWidth(code);
    if (character === AS_EMOJI) columns = previousColumns === 1 ? 1 : 0;
    else if (code >= 0x300 && (TAKES_NO_ROOM.test(character) || (previous === JOINER && code >= 0x2600))) columns = 0;
    yield [character, columns];
    [previous, previousColumns] = [character, columns];
  }
}

export function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  let width = 0;
  for (const [, columns] of advances(text)) width += columns;
  return width;
}

/** The text in pieces that each fit the width. */
export function broken(text: string, width: number): string[] {
  const pieces = [''];
  let room = width;
  for (const [character, columns] of advances(text)) {
    if (columns > room) {
      pieces.push('');
      room = width;
    }
    pieces[pieces.length - 1] += character;
    room -= columns;
  }
  return pieces;
}

/** The text, or as much of it as fits with an ellipsis. */
export function truncated(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  let kept = '';
  let room = width - 1;
  for (const [character, columns] of advances(text)) {
    room -= columns;
    if (room < 0) break;
    kept += character;
  }
  return `${kept}…`;
}
