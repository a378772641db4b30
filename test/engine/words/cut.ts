import { ColumnWriter } from '../../../shared/engine/column.ts';
import { BatchMemory } from '../../../shared/engine/memory.ts';
import { Tokeniser } from '../../../shared/engine/words/tokeniser.ts';

/** A text is a string, its bytes, or nothing. Texts lie end to end, so that reading past one shows. */
export function columnOf(memory, texts) {
  const writer = new ColumnWriter(memory);
  const all = texts.map((text) => Buffer.from(text ?? ''));
  let start = memory.allocate(all.reduce((sum, { length }) => sum + length, 0));
  for (const [row, bytes] of all.entries()) {
    memory.bytes.set(bytes, start);
    writer.row = row;
    if (texts[row] !== undefined) writer.span(start, start + bytes.length);
    start += bytes.length;
  }
  return writer.finish();
}

/** Gives a function that cuts one batch of `[text, language]` after another, and gives what each row has. */
export function cutter(options?) {
  const memory = new BatchMemory();
  const tokeniser = new Tokeniser(memory, options);
  return (posts, asked = ['plainPairs', 'cleanPairs', 'words']) => {
    memory.clear();
    const [texts, languages] = [0, 1].map((at) => posts.map((post) => post[at]));
    const tokens = tokeniser.cut(columnOf(memory, texts), columnOf(memory, languages));
    const rows = posts.map(() => Object.fromEntries(asked.map((name) => [name, [] as string[]])));
    // All are made before any is read, so that one that overwrites another shows.
    for (const [name, { address, length }] of asked.map((name) => [name, tokens[name]()])) {
      for (let value = address / 4; value < address / 4 + length * 3; value += 3) {
        const [row, start, end] = memory.words.subarray(value, value + 3);
        const bytes = Buffer.from(memory.bytes.subarray(start, end).map((byte) => (byte === 0xff ? 0x20 : byte)));
        rows[row!][name].push(new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes));
      }
    }
    return rows;
  };
}
