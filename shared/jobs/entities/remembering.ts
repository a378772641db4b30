const MAX_REMEMBERED = 50_000;
/** No name is longer, and longer texts would only fill memory. */
const MAX_TEXT_LENGTH = 100;

/** Makes a function of a word or a name keep its answers, in bounded memory. Most words of a text have come before. */
export function remembering<Answer>(compute: (text: string) => Answer): (text: string) => Answer {
  const answers = new Map<string, Answer>();
  return (text) => {
    const known = answers.get(text);
    if (known !== undefined) return known;
    if (text.length > MAX_TEXT_LENGTH) return compute(text);
    if (answers.size === MAX_REMEMBERED) answers.clear();
    // A copy, since a slice would keep the whole of its article in memory.
    const copy = structuredClone(text);
    const answer = compute(copy);
    answers.set(copy, answer);
    return answer;
  };
}
