/** Where a name lies in a text: `[start, end)`, in UTF-16 units. */
export interface Span {
  start: number;
  end: number;
}

/** The pattern of a character that continues a word. */
export const LETTER = String.raw`[\p{L}\p{M}\p{N}]`;
