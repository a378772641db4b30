const SPACE = 0x20;

/**
 * The words of a text that hold a sign such as `#`. No hashtag, mention or link holds a space, so a search for them can
 * pass over the rest. A text with the sign's wide form is rare, and is given whole.
 */
export function wordsWith(sign: string, wideSign: string, text: string): string[] {
  if (text.includes(wideSign)) return [text];
  const words: string[] = [];
  for (let at = text.indexOf(sign), end = 0; at >= 0; at = text.indexOf(sign, end)) {
    let start = at;
    while (start > 0 && text.charCodeAt(start - 1) > SPACE) start--;
    for (end = at + 1; end < text.length && text.charCodeAt(end) > SPACE; ) end++;
    words.push(text.slice(start, end));
  }
  return words;
}
