/**
 * For hot loops, which should also read `text.length` only once. V8 has many kinds of string, and a
 * loop that has met five of them looks up each property anew for every character.
 */
export function codeUnitAt(text: string, index: number): number {
  return String.prototype.charCodeAt.call(text, index);
}
