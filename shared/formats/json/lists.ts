import type { Chunks } from '../../bytes/chunks.ts';

const [QUOTE, BACKSLASH, COLON, SPACE, OPEN_BRACKET, CLOSE_BRACKET] = [0x22, 0x5c, 0x3a, 0x20, 0x5b, 0x5d];

const TOLD_BYTES = 4096;

/**
 * Blanks all of a JSON document but the lists under one key, at any depth. What is left is a run of lists, whose
 * items can be read one at a time, each at its own offset, however large the document is. `onList` gets each list's
 * offset, and the end of what was blanked before it.
 */
export async function* onlyListsUnder(
  key: string,
  chunks: Chunks,
  onList?: (offset: number, before: string) => void,
): Chunks {
  let [isInString, isEscaped] = [false, false];
  /** Outside the lists: the start of the last string, while only a colon has come after it. */
  let lastString = '';
  let [listDepth, offset] = [0, 0];
  let blanked: number[] = [];
  for await (const chunk of chunks) {
    const kept = Buffer.from(chunk);
    for (let at = 0; at < kept.length; at++) {
      const byte = kept[at]!;
      const wasInList = listDepth > 0;
      if (isInString) {
        isInString = isEscaped || byte !== QUOTE;
        isEscaped = !isEscaped && byte === BACKSLASH;
        if (isInString && !wasInList && lastString.length <= key.length) lastString += String.fromCharCode(byte);
      } else if (byte > SPACE && byte !== COLON) {
        isInString = byte === QUOTE;
        if (byte === OPEN_BRACKET && (wasInList || lastString === key)) listDepth++;
        else if (byte === CLOSE_BRACKET && wasInList) listDepth--;
        lastString = '';
      }
      if (wasInList) continue;
      if (listDepth > 0) onList?.(offset + at, Buffer.from(blanked.splice(0)).toString());
      else {
        if (blanked.push(byte) > 2 * TOLD_BYTES) blanked = blanked.slice(-TOLD_BYTES);
        kept[at] = SPACE;
      }
    }
    offset += kept.length;
    yield kept;
  }
}
