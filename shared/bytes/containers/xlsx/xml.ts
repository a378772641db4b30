import { Parser } from 'htmlparser2';
import { InputError } from '../../../errors.ts';
import { MIB } from '../../../text/quantities.ts';
import type { Chunks } from '../../chunks.ts';
import { MAX_RECORD_BYTES } from '../../limits.ts';

export type Attributes = Record<string, string | undefined>;

/** Names come without their namespace prefix, since writers choose their own. */
export interface XmlHandler {
  open?(name: string, attributes: Attributes): void;
  text?(text: string): void;
  close?(name: string): void;
}

export function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

/** Parses a part of a workbook as it is unpacked, and yields after each chunk so that the caller can pass its rows on. */
export async function* parseInSteps(chunks: Chunks, handler: XmlHandler): AsyncGenerator<void> {
  let bytesInElement = 0;
  const parser = new Parser(
    {
      onopentag: (name, attributes) => handler.open?.(localName(name), attributes),
      ontext: (text) => handler.text?.(text),
      onclosetag(name) {
        bytesInElement = 0;
        handler.close?.(localName(name));
      },
    },
    { xmlMode: true },
  );
  const decoder = new TextDecoder();
  for await (const chunk of chunks) {
    bytesInElement += chunk.length;
    if (bytesInElement > MAX_RECORD_BYTES)
      throw new InputError(`holds a cell larger than the limit of ${MAX_RECORD_BYTES / MIB} MiB`);
    parser.write(decoder.decode(chunk, { stream: true }));
    yield;
  }
  parser.end();
}

export async function parseXml(chunks: Chunks, handler: XmlHandler): Promise<void> {
  for await (const _ of parseInSteps(chunks, handler));
}

/** Gathers the text of one string, which may be cut into differently formatted pieces. */
export class RichText {
  private gathered = '';
  private isInText = false;
  /** Japanese cells carry their pronunciation too, which is not part of the text. */
  private isInPronunciation = false;

  open(name: string): void {
    if (name === 'rPh') this.isInPronunciation = true;
    this.isInText = name === 't' && !this.isInPronunciation;
  }

  text(text: string): void {
    if (this.isInText) this.gathered += text;
  }

  close(name: string): void {
    if (name === 'rPh') this.isInPronunciation = false;
    this.isInText = false;
  }

  take(): string {
    const text = this.gathered;
    this.gathered = '';
    return unescaped(text);
  }
}

/** A workbook writes what XML cannot hold as `_x000D_`. */
export function unescaped(text: string): string {
  return text.replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
}
