import * as v from 'valibot';
import { UsageError } from '../../errors.ts';
import { parseEntryList, textList, trimmedText } from '../../text/entry-list.ts';
import { remembering } from './remembering.ts';

/** The category and the topic of a name that the dictionary does not have. */
const OTHER = 'OTHER';
const OTHER_TOPICS = [OTHER];

export interface Entity {
  label: string;
  category: string;
  topics: readonly string[];
}

const entrySchema = v.object({
  label: trimmedText,
  Category: trimmedText,
  Topics: textList,
  keywords: textList,
});

export type DictionaryEntry = v.InferOutput<typeof entrySchema>;

export function entityOf({ label, Category, Topics }: DictionaryEntry): Entity {
  return { label, category: Category, topics: Topics.length > 0 ? [...new Set(Topics)] : [OTHER] };
}

export const unknownEntity = remembering(
  (spelling): Entity => ({ label: spelling.replace(/\s+/g, ' '), category: OTHER, topics: OTHER_TOPICS }),
);

/** Reads a dictionary file's text, or throws an error that names the entry at fault. */
export function parseDictionary(text: string, file: string): DictionaryEntry[] {
  const entries = parseEntryList(entrySchema, text, file, 'dictionary');
  const owners = new Map<string, string>();
  for (const { label, keywords } of entries) {
    for (const keyword of keywords) {
      const owner = owners.get(keyword) ?? label;
      if (owner !== label)
        throw new UsageError(`${file}: "${owner}" and "${label}" both have the keyword "${keyword}"`);
      owners.set(keyword, label);
    }
  }
  return entries;
}
