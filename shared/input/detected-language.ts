import type { InputRecord } from '../records.ts';
import { loadLanguageDetector } from '../text/detect-language.ts';
import { UNDETERMINED } from '../text/language.ts';

/** Returns a post that has no language with the one that its text is in, and any other record as it is. */
export type LanguageFiller = (record: InputRecord) => InputRecord;

/** Missing unless `detectLanguage` is set. */
export async function languageFiller(options: { detectLanguage?: boolean }): Promise<LanguageFiller | undefined> {
  if (!options.detectLanguage) return undefined;
  const detect = await loadLanguageDetector();
  return (record) => {
    if (record.kind !== 'post' || record.language !== UNDETERMINED) return record;
    const language = detect(record.text);
    // A copy would decode every field, and most are never asked for.
    return new Proxy(record, { get: (post, field) => (field === 'language' ? language : Reflect.get(post, field)) });
  };
}
