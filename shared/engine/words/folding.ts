const VARIATION_SELECTORS = /[\u180b-\u180d\u180f\ufe00-\ufe0f]|\udb40[\udd00-\uddef]/g;

/** A text as plain bigrams compare it. */
export function foldPlainly(text: string): string {
  return text.normalize('NFC').toLowerCase();
}

export function hasDotlessI(language: string): boolean {
  return language === 'tr' || language === 'az';
}

/** A text as words and terms are compared. */
export function foldText(text: string, language = ''): string {
  const composed = text.replace(VARIATION_SELECTORS, '').normalize('NFC');
  const lower = (hasDotlessI(language) ? composed.replaceAll('I', 'ı') : composed).toLowerCase();
  // The lower case of `İ` is an `i` with a second dot.
  return lower.replaceAll('i\u0307', 'i').replaceAll('’', "'");
}
