// A batch's texts are folded into lines, and the lines are cut into pieces. `codes.ts` describes both.
import { once } from '../../once.ts';
import { type Column, VALUE_BYTES } from '../column.ts';
import type { BatchMemory } from '../memory.ts';
import { learnCharacters } from './characters.ts';
import * as Code from './codes.ts';
import { foldPlainly, foldText } from './folding.ts';
import type { WordKernels } from './kernels.ts';
import { type Language, Languages } from './languages.ts';
import { cutRuns, type UnspacedText } from './unspaced.ts';

export { foldText };

/** WebAssembly writes whole vectors, past the end of its output too. */
const SPILL_BYTES = 32;
const ASCII = String.fromCharCode(...Array(128).keys());

export interface TokeniserOptions {
  /** Replaces the stop words and the fillers of every language. An empty list leaves out no word. */
  stopWords?: readonly string[];
}

/**
 * Each column is made when it is first asked for, and holds until the memory is cleared. Its values are in the order
 * of their rows and texts. A pair is its first word, the byte 0xFF, and its second word.
 */
export interface Tokens {
  /** Neighbours between white space, with their punctuation. */
  plainPairs(): Column;
  /** Neighbouring words, of which neither is a stop word, a link or a mention. */
  cleanPairs(): Column;
  /** Those that say something by themselves: no stop words, fillers, hashtags or numbers. */
  words(): Column;
}

/** Where some lines lie, and the length of their text. */
interface Lines {
  address: number;
  count: number;
  textBytes: number;
}

interface Pieces {
  address: number;
  end: number;
  count: number;
  textBytes: number;
}

/** Cuts the texts of one batch after another. Its tables stay in the memory, so make one for each memory. */
export class Tokeniser {
  private readonly kernels: WordKernels;
  private readonly languages: Languages;

  constructor(
    private readonly memory: BatchMemory,
    private readonly options: TokeniserOptions = {},
  ) {
    this.kernels = memory.kernels();
    this.languages = new Languages(memory, options.stopWords);
  }

  /** A row has at most one text, and a row with a text has exactly one language. */
  cut(texts: Column, languages: Column): Tokens {
    const { kernels, memory } = this;
    const lines = once(() => this.fold(texts));
    const pieces = once(() => this.pieces(texts, lines(), this.languagesOf(texts, languages)));
    return {
      plainPairs: once(() => {
        const { address, count, textBytes } = lines();
        return this.column(textBytes >> 1, (to) => kernels.plainPairs(address, count, to));
      }),
      cleanPairs: once(() => {
        const { address, end, count, textBytes } = pieces();
        const text = memory.allocate(textBytes + count + SPILL_BYTES);
        return this.column(count, (to) => kernels.cleanPairs(address, end, text, to));
      }),
      words: once(() => {
        const { address, end, count } = pieces();
        return this.column(count, (to) => kernels.tellingWords(address, end, to));
      }),
    };
  }

  private column(maxLength: number, write: (to: number) => number): Column {
    const address = this.memory.allocate(maxLength * VALUE_BYTES + SPILL_BYTES);
    const end = write(address);
    this.memory.releaseFrom(end);
    return { address, length: (end - address) / VALUE_BYTES };
  }

  private textAt(texts: Column, index: number): string {
    const { bytes, words } = this.memory;
    const value = texts.address / 4 + index * 3;
    return bytes.toString('utf8', words[value + 1], words[value + 2]);
  }

  /** Gives a line the text between these addresses, and gives the length that this takes. */
  private rewrite(line: number, start: number, end: number, replaced: number): number {
    const to = this.memory.allocate(end - start + SPILL_BYTES);
    const lineEnd = this.kernels.foldLine(line * 4, start, end, to, replaced);
    this.memory.releaseFrom(lineEnd);
    return lineEnd - to;
  }

  /** The same for a text that the runtime has folded. */
  private rewriteAs(line: number, folded: string, replaced: number): number {
    learnCharacters(this.memory, folded);
    const start = this.memory.allocate(Buffer.byteLength(folded));
    return this.rewrite(line, start, start + this.memory.bytes.write(folded, start), replaced);
  }

  private fold(texts: Column): Lines {
    const { memory } = this;
    const count = texts.length;
    let textBytes = count;
    for (let index = 0, value = texts.address / 4; index < count; index++, value += 3)
      textBytes += memory.words[value + 2]! - memory.words[value + 1]!;
    const address = memory.allocate(count * Code.LINE_SIZE * 4);
    this.kernels.foldLines(texts.address, count, address, memory.allocate(textBytes + SPILL_BYTES));
    for (let index = 0, line = address / 4; index < count; index++, line += Code.LINE_SIZE) {
      if (!(memory.words[line + Code.LINE_FLAGS]! & Code.NEEDS_RUNTIME)) continue;
      const text = this.textAt(texts, index);
      learnCharacters(memory, text);
      textBytes += this.rewriteAs(line, foldPlainly(text), 0);
      // The flag is about the text, and the line now has those of its folded form.
      memory.words[line + Code.LINE_FLAGS] = Code.NEEDS_RUNTIME;
    }
    return { address, count, textBytes };
  }

  private languagesOf(texts: Column, languages: Column): Language[] {
    const { words } = this.memory;
    const found = new Array<Language>(texts.length);
    const end = languages.address / 4 + languages.length * 3;
    for (let index = 0, value = languages.address / 4; index < texts.length; index++, value += 3) {
      const row = words[texts.address / 4 + index * 3]!;
      while (value < end && words[value] !== row) value += 3;
      if (value === end) throw new RangeError(`row ${row} of a batch has a text but no language`);
      found[index] = this.languages.at(words[value + 1]!, words[value + 2]!);
    }
    return found;
  }

  /** Most texts fold for words as they do for plain pairs, and keep their bytes. */
  private refold(texts: Column, plain: Lines, languages: Language[]): Lines {
    const { memory } = this;
    let { count, textBytes } = plain;
    const address = memory.allocate(count * Code.LINE_SIZE * 4);
    memory.bytes.copyWithin(address, plain.address, plain.address + count * Code.LINE_SIZE * 4);
    for (let index = 0, line = address / 4; index < count; index++, line += Code.LINE_SIZE) {
      const { words } = memory;
      const language = languages[index]!;
      const flags = words[line + Code.LINE_FLAGS]!;
      const value = texts.address / 4 + index * 3;
      words[line + Code.LINE_STOP_WORDS] = language.stopWords;
      words[line + Code.LINE_ARTICLES] = language.articles;
      if (flags & Code.NEEDS_RUNTIME || language.hasDotlessI)
        textBytes += this.rewriteAs(line, foldText(this.textAt(texts, index), language.code), Code.REFOLDED);
      else if (flags & Code.REFOLDED)
        textBytes += this.rewrite(line, words[value + 1]!, words[value + 2]!, Code.CAPITAL | Code.REFOLDED);
    }
    return { address, count, textBytes };
  }

  private pieces(texts: Column, plain: Lines, languages: Language[]): Pieces {
    const { memory, kernels } = this;
    // Folding needs no entries for ASCII, so it does not report them missing.
    learnCharacters(memory, ASCII);
    const lines = this.refold(texts, plain, languages);
    const address = memory.allocate(lines.textBytes * Code.PIECE_SIZE * 4);
    const end = kernels.cutLines(lines.address, lines.count, address);
    memory.releaseFrom(end);
    const unspaced = this.unspacedTexts(texts, languages, address, end);
    if (unspaced.length > 0) cutRuns(memory, unspaced, !this.options.stopWords);
    return { address, end, count: (end - address) / (Code.PIECE_SIZE * 4), textBytes: lines.textBytes };
  }

  private unspacedTexts(texts: Column, languages: Language[], address: number, end: number): UnspacedText[] {
    const { words } = this.memory;
    const found: UnspacedText[] = [];
    for (let index = 0, piece = address / 4, left = this.kernels.runCount(); left > 0; index++) {
      const row = words[texts.address / 4 + index * 3];
      const pieces: number[] = [];
      for (; piece < end / 4 && words[piece] === row; piece += Code.PIECE_SIZE)
        if (words[piece + 3] === Code.RUN) pieces.push(piece);
      if (pieces.length > 0) found.push({ pieces, language: languages[index]! });
      left -= pieces.length;
    }
    return found;
  }
}
