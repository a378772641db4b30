import { copyBlock } from '../../bytes/chunks.ts';
import { MAX_JSON_DEPTH } from '../../bytes/limits.ts';
import { InputError } from '../../errors.ts';
import type { Utf8 } from '../../records.ts';
import { Span } from '../../text/span.ts';
import { parseExact } from './exact.ts';
import { DECLARED_FIELDS, type Field, type Fields, type JsonReader, Kind, ROOT } from './fields.ts';
import { memberOfEach, parseFields } from './reference.ts';
import { SCANNER_WASM_BASE64 } from './scanner.generated.ts';

// Shared with assembly/scanner.ts.
const Verdict = { valid: 0, invalid: 1, undecided: 2, tooDeep: 3 } as const;

const PAGE_BYTES = 65_536;
const NAMES_BYTES = 16_384;
/** Longer strings are left to `JSON.parse`. */
const MAX_DECODED_BYTES = 16_384;
const BACKSLASH = 0x5c;
const ZERO = 0x30;
/** The scanner reads whole vectors, past the end of a record too. */
const PADDING_BYTES = 128;

interface ScannerExports {
  memory: WebAssembly.Memory;
  KINDS: WebAssembly.Global;
  SPANS: WebAssembly.Global;
  FREE_MEMORY: WebAssembly.Global;
  track(field: number, parent: number, name: number, length: number): void;
  decodeString(start: number, end: number, out: number): number;
  decodeToUtf8(start: number, end: number, out: number): number;
  scan(start: number, end: number, maxDepth: number): number;
  scanItem(at: number, list: number, maxDepth: number): number;
}

let compiled: WebAssembly.Module | undefined;

/** Finds the declared fields with WebAssembly SIMD and decodes only those that are asked for. */
export class ScanningReader implements JsonReader, Fields {
  private readonly wasm: ScannerExports;
  private readonly decodedStart: number;
  private readonly blockStart: number;
  private namesEnd: number;
  private trackedCount = 1;
  private memory: Buffer = Buffer.alloc(0);
  private readonly span = new Span();
  private kinds: Uint8Array = new Uint8Array(0);
  private spans: Int32Array = new Int32Array(0);

  constructor() {
    compiled ??= new WebAssembly.Module(Buffer.from(SCANNER_WASM_BASE64, 'base64'));
    this.wasm = new WebAssembly.Instance(compiled).exports as unknown as ScannerExports;
    this.namesEnd = this.wasm.FREE_MEMORY.value;
    this.decodedStart = this.namesEnd + NAMES_BYTES;
    this.blockStart = this.decodedStart + MAX_DECODED_BYTES * 2 + PADDING_BYTES;
  }

  load(block: Buffer): void {
    this.reserve(this.blockStart + block.length + PADDING_BYTES);
    for (; this.trackedCount < DECLARED_FIELDS.length; this.trackedCount++) {
      const { index, parent = ROOT, name } = DECLARED_FIELDS[this.trackedCount]!;
      const length = this.memory.write(name, this.namesEnd);
      this.wasm.track(index, parent.index, this.namesEnd, length);
      this.namesEnd += length;
    }
    copyBlock(block, this.memory, this.blockStart);
  }

  parse(start: number, end: number): Fields | undefined {
    const verdict = this.wasm.scan(this.blockStart + start, this.blockStart + end, MAX_JSON_DEPTH);
    if (verdict === Verdict.valid) return this;
    if (verdict === Verdict.invalid) return undefined;
    if (verdict === Verdict.tooDeep) throw new InputError(`a record is nested more than ${MAX_JSON_DEPTH} levels deep`);
    return parseFields(this.memory.toString('utf8', this.blockStart + start, this.blockStart + end));
  }

  kind({ index }: Field): Kind {
    return this.kinds[index] as Kind;
  }

  hasText(field: Field): boolean {
    return this.kind(field) === Kind.string && this.lengthOf(field.index) > 2;
  }

  string({ index }: Field): string | undefined {
    if (this.kinds[index] !== Kind.string) return undefined;
    const { memory, decodedStart: at } = this;
    const start = this.spans[index * 2]! + 1;
    const end = this.spans[index * 2 + 1]! - 1;
    // Language codes are most of what is read, and too short to be worth a call into Node.
    if (end - start === 2 && (memory[start]! | memory[start + 1]!) < 0x80 && memory[start] !== BACKSLASH) {
      return String.fromCharCode(memory[start]!, memory[start + 1]!);
    }
    const length = end - start <= MAX_DECODED_BYTES ? this.wasm.decodeString(start, end, at) : 0;
    if (length !== 0)
      return length > 0 ? memory.toString('latin1', at, at + length) : memory.toString('utf16le', at, at - length);
    const text = this.textOf(index);
    return text.includes('\\') ? JSON.parse(text) : text.slice(1, -1);
  }

  utf8({ index }: Field): Utf8 | undefined {
    if (this.kinds[index] !== Kind.string || this.lengthOf(index) > MAX_DECODED_BYTES) return undefined;
    const at = this.decodedStart;
    const length = this.wasm.decodeToUtf8(this.spans[index * 2]! + 1, this.spans[index * 2 + 1]! - 1, at);
    return length < 0 ? undefined : this.span.at(at, at + length);
  }

  value(field: Field): unknown {
    const { index } = field;
    const kind = this.kind(field);
    if (kind === Kind.missing) return undefined;
    if (kind === Kind.string) return this.string(field);
    if (kind === Kind.array && this.lengthOf(index) === 2) return [];
    return (kind === Kind.number ? this.shortInteger(index) : undefined) ?? parseExact(this.textOf(index));
  }

  inEachItem(field: Field): string[] | undefined {
    const list = field.parent;
    if (!list || this.kind(list) !== Kind.array) return undefined;
    const strings: string[] = [];
    if (this.lengthOf(list.index) === 2) return strings;
    for (let at = this.spans[list.index * 2]! + 1; ; ) {
      at = this.wasm.scanItem(at, list.index, MAX_JSON_DEPTH);
      if (at === 0) return strings;
      strings.push(this.string(field) ?? '');
      this.forgetBelow(list);
      if (at < 0) return memberOfEach(JSON.parse(this.textOf(list.index)), field.name);
    }
  }

  source(): string {
    return this.textOf(ROOT.index);
  }

  private forgetBelow({ children }: Field): void {
    for (const child of children) {
      if (child.children.length > 0) this.forgetBelow(child);
      this.kinds[child.index] = Kind.missing;
    }
  }

  /** The field if it is only digits, and few enough to add up exactly. */
  private shortInteger(index: number): number | undefined {
    if (this.lengthOf(index) > 15) return undefined;
    let value = 0;
    for (let at = this.spans[index * 2]!; at < this.spans[index * 2 + 1]!; at++) {
      const digit = this.memory[at]! - ZERO;
      if (digit < 0 || digit > 9) return undefined;
      value = value * 10 + digit;
    }
    return value;
  }

  private lengthOf(index: number): number {
    return this.spans[index * 2 + 1]! - this.spans[index * 2]!;
  }

  private textOf(index: number): string {
    return this.memory.toString('utf8', this.spans[index * 2], this.spans[index * 2 + 1]);
  }

  private reserve(bytes: number): void {
    if (bytes <= this.memory.length) return;
    const { memory, KINDS, SPANS } = this.wasm;
    if (bytes > memory.buffer.byteLength) memory.grow(Math.ceil((bytes - memory.buffer.byteLength) / PAGE_BYTES));
    this.memory = Buffer.from(memory.buffer);
    this.span.over(this.memory);
    this.kinds = new Uint8Array(memory.buffer, KINDS.value);
    this.spans = new Int32Array(memory.buffer, SPANS.value);
  }
}
