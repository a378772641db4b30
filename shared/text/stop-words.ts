/** Stop words by two-letter language code. Loaded on demand: the lists slow start-up. */
export async function loadStopWords(): Promise<Map<string, ReadonlySet<string>>> {
  const { default: lists } = await import('stopword');
  const byLanguage = new Map<string, ReadonlySet<string>>();
  for (const [code, words] of Object.entries(lists)) {
    if (code.length !== 3 || !Array.isArray(words)) continue;
    const normalised = words.map((word: string) => word.normalize('NFC').toLowerCase());
    byLanguage.set(new Intl.Locale(code).language, new Set(normalised));
  }
  // CLDR folds these two into other codes than the ones posts carry.
  byLanguage.set('tl', byLanguage.get('fil') ?? new Set());
  byLanguage.set('no', byLanguage.get('nb') ?? new Set());
  return byLanguage;
}
