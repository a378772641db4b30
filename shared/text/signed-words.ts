const SPACE = 0x20;

/** How one kind of word that starts with a sign, such as a hashtag, is found. */
export interface SignRules {
  sign: string;
  wideSign: string;
  /** The usual word, which needs no further rules. Its first group is what follows the sign. */
  plainWord: RegExp;
  /** Adds what the full rules find in any other text. */
  addAll(text: string, found: string[]): void;
}

/**
 * No hashtag, mention or link holds a space, so a search for them can pass over the words without a sign.
 * A text with the sign's wide form is rare, and is given whole.
 */
function wordsWith({ sign, wideSign }: SignRules, text: string): string[] {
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

/** What follows each sign in a text, in lower case. */
export function findSigned(rules: SignRules, text: string): string[] {
  const found: string[] = [];
  for (const word of wordsWith(rules, text)) {
    const plain = rules.plainWord.exec(word)?.[1];
    if (plain) found.push(plain.toLowerCase());
    else rules.addAll(word, found);
  }
  return found;
}
