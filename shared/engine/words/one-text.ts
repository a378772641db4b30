import { decodeParts } from '../../tally/key.ts';
import { ColumnWriter } from '../column.ts';
import { BatchMemory } from '../memory.ts';
import { Tokeniser, type Tokens } from './tokeniser.ts';

let tools: { memory: BatchMemory; tokeniser: Tokeniser; out: ColumnWriter; stopWords?: readonly string[] } | undefined;

let last: { text: string; language: string; what: keyof Tokens; found: string[] } | undefined;

/** What the job `words` counts in one text, or the words of its pairs in turn, before the text is in a batch. */
export function wordsOfText(
  text: string,
  language: string,
  stopWords?: readonly string[],
  what: keyof Tokens = 'words',
): readonly string[] {
  if (!tools || tools.stopWords !== stopWords) {
    const memory = new BatchMemory();
    tools = { memory, stopWords, tokeniser: new Tokeniser(memory, { stopWords }), out: new ColumnWriter(memory) };
  } else if (last?.text === text && last.language === language && last.what === what) return last.found;
  const { memory, tokeniser, out } = tools;
  const columnOf = (value: string) => {
    out.text(value);
    return out.finish();
  };
  memory.clear();
  const { address, length } = tokeniser.cut(columnOf(text), columnOf(language))[what]();
  const found: string[] = [];
  for (let index = 0, value = address / 4; index < length; index++, value += 3)
    found.push(...decodeParts(memory.bytes, memory.words[value + 1]!, memory.words[value + 2]!));
  last = { text, language, what, found };
  return found;
}
