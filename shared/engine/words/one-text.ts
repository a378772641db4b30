import { ColumnWriter } from '../column.ts';
import { BatchMemory } from '../memory.ts';
import { Tokeniser } from './tokeniser.ts';

let tools: { memory: BatchMemory; tokeniser: Tokeniser; out: ColumnWriter; stopWords?: readonly string[] } | undefined;

/** What the job `words` counts in one text, for whoever has to know before the text is in a batch. */
export function wordsOfText(text: string, language: string, stopWords?: readonly string[]): string[] {
  if (!tools || tools.stopWords !== stopWords) {
    const memory = new BatchMemory();
    tools = { memory, stopWords, tokeniser: new Tokeniser(memory, { stopWords }), out: new ColumnWriter(memory) };
  }
  const { memory, tokeniser, out } = tools;
  const columnOf = (value: string) => {
    out.text(value);
    return out.finish();
  };
  memory.clear();
  const { address, length } = tokeniser.cut(columnOf(text), columnOf(language)).words();
  return Array.from({ length }, (_, index) => {
    const value = address / 4 + 3 * index;
    return memory.bytes.toString('utf8', memory.words[value + 1], memory.words[value + 2]);
  });
}
