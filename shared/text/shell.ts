const PLAIN = /^[\w@%+:,./-][\w@%+=:,./-]*$/;
/** What a terminal would act on, or would show in another order. */
const UNPRINTABLE = /[\p{Cc}\p{Cf}\u2028\u2029]/u;

/** One argument of a shell command, on one line, whatever it holds. */
export function shellWord(text: string): string {
  if (PLAIN.test(text)) return text;
  if (!UNPRINTABLE.test(text)) return `'${text.replaceAll("'", `'\\''`)}'`;
  const escaped = [...text].map((character) =>
    UNPRINTABLE.test(character) || `\\'!`.includes(character)
      ? Buffer.from(character).toString('hex').replace(/../g, '\\x$&')
      : character,
  );
  return `$'${escaped.join('')}'`;
}
