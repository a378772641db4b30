import { copyBlock } from '../../bytes/chunks.ts';
import { MAX_JSON_DEPTH } from '../../bytes/limits.ts';
import { LINE_FEED } from '../../bytes/lines.ts';
import { InputError } from '../../errors.ts';
import type { Utf8 } from '../../records.ts';
import { MAX_MOVED_BYTES, spanOf, wholeNumberIn } from '../../text/span.ts';
import { addressOf, BLOCK, kernels, setAside, workspace } from '../../text/workspace.ts';
import { parseExact } from './exact.ts';
import {
  type Field,
  type Fields,
  type FieldTable,
  type JsonReader,
  Kind,
  MAX_FIELDS,
  MAX_NAME_BYTES,
  ROOT,
} from './fields.ts';
import { memberOfEach, parseFields } from './reference.ts';

// Shared with assembly/scanner.ts.
const Verdict = { valid: 0, invalid: 1, undecided: 2, tooDeep: 3 } as const;

const BACKSLASH = 0x5c;

/** For each field, a byte of the workspace that says what it holds, and two words that say where it lies. */
const KINDS = addressOf('KINDS');
const SPANS = addressOf('SPANS') / 4;
/** A string takes up to twice its length here. Longer strings are left to `JSON.parse`. */
const DECODED = setAside(2 * MAX_MOVED_BYTES);
const NAMES = setAside(MAX_FIELDS * MAX_NAME_BYTES);

let trackedTable: FieldTable | undefined;
let trackedCount = 1;

function track(table: FieldTable): void {
  if (table !== trackedTable) {
    kernels.forgetFields();
    trackedTable = table;
    trackedCount = 1;
  }
  for (; trackedCount < table.all.length; trackedCount++) {
    const { index, parent = ROOT, name } = table.all[trackedCount]!;
    const at = NAMES + index * MAX_NAME_BYTES;
    kernels.track(index, parent.index, at, workspace.bytes.write(name, at));
  }
}

function startOf({ index }: Field): number {
  return workspace.words[SPANS + index * 2]!;
}

function endOf({ index }: Field): number {
  return workspace.words[SPANS + index * 2 + 1]!;
}

function lengthOf(field: Field): number {
  return endOf(field) - startOf(field);
}

function sourceOf(field: Field): string {
  return workspace.bytes.toString('utf8', startOf(field), endOf(field));
}

/** The field if it is only digits, and few enough to add up exactly. */
function shortInteger(field: Field): number | undefined {
  return wholeNumberIn(spanOf(startOf(field), endOf(field)));
}

function forgetBelow({ children }: Field): void {
  for (const child of children) {
    if (child.children.length > 0) forgetBelow(child);
    workspace.bytes[KINDS + child.index] = Kind.missing;
  }
}

/** Finds the declared fields with WebAssembly SIMD and decodes only those that are asked for. */
export class ScanningReader implements JsonReader, Fields {
  /** The record as `JSON.parse` gives it. Each path that the scanner has no room for is looked up there. */
  private whole: unknown;
  load(block: Buffer, table: FieldTable): void {
    track(table);
    workspace.makeRoom(block.length);
    copyBlock(block, workspace.bytes, BLOCK);
  }

  parse(start: number, end: number): Fields | undefined {
    this.whole = undefined;
    const verdict = kernels.scan(BLOCK + start, BLOCK + end, MAX_JSON_DEPTH);
    if (verdict === Verdict.valid) return this;
    if (verdict === Verdict.invalid) return undefined;
    if (verdict === Verdict.tooDeep) throw new InputError(`a record is nested more than ${MAX_JSON_DEPTH} levels deep`);
    return parseFields(workspace.bytes.toString('utf8', BLOCK + start, BLOCK + end));
  }

  /**
   * Scans the line at `start`, or the first from there on that is no plain post unless `plainParts` is negative,
   * and gives its start. It finds the line's end by itself, which spares a pass over the block.
   */
  scanLines(start: number, blockLength: number, plainParts: number): number {
    this.whole = undefined;
    return kernels.takePlainLines(BLOCK + start, BLOCK + blockLength, MAX_JSON_DEPTH, plainParts) - BLOCK;
  }

  /** Where the line after that one starts, or 0 unless that one was just one valid object. */
  get nextLine(): number {
    if (this.kind(ROOT) !== Kind.object) return 0;
    return endOf(ROOT) - BLOCK + (workspace.bytes[endOf(ROOT)] === LINE_FEED ? 1 : 2);
  }

  kind({ index }: Field): Kind {
    return workspace.bytes[KINDS + index] as Kind;
  }

  hasText(field: Field): boolean {
    return this.kind(field) === Kind.string && lengthOf(field) > 2;
  }

  string(field: Field): string | undefined {
    if (this.kind(field) !== Kind.string) return undefined;
    const { bytes } = workspace;
    const start = startOf(field) + 1;
    const end = endOf(field) - 1;
    // Language codes are most of what is read, and too short to be worth a call into Node.
    if (end - start === 2 && (bytes[start]! | bytes[start + 1]!) < 0x80 && bytes[start] !== BACKSLASH) {
      return String.fromCharCode(bytes[start]!, bytes[start + 1]!);
    }
    const length = end - start <= MAX_MOVED_BYTES ? kernels.decodeString(start, end, DECODED) : 0;
    if (length > 0) return bytes.toString('latin1', DECODED, DECODED + length);
    if (length < 0) return bytes.toString('utf16le', DECODED, DECODED - length);
    const text = sourceOf(field);
    return text.includes('\\') ? JSON.parse(text) : text.slice(1, -1);
  }

  utf8(field: Field): Utf8 | undefined {
    if (this.kind(field) !== Kind.string || lengthOf(field) > MAX_MOVED_BYTES) return undefined;
    const length = kernels.decodeToUtf8(startOf(field) + 1, endOf(field) - 1, DECODED);
    return length < 0 ? undefined : spanOf(DECODED, DECODED + length);
  }

  value(field: Field): unknown {
    const kind = this.kind(field);
    if (kind === Kind.missing) return undefined;
    if (kind === Kind.string) return this.string(field);
    if (kind === Kind.array && lengthOf(field) === 2) return [];
    if (field === ROOT) {
      this.whole ??= parseExact(sourceOf(field));
      return this.whole;
    }
    return (kind === Kind.number ? shortInteger(field) : undefined) ?? parseExact(sourceOf(field));
  }

  inEachItem(field: Field): string[] | undefined {
    const list = field.parent;
    if (!list || this.kind(list) !== Kind.array) return undefined;
    const strings: string[] = [];
    if (lengthOf(list) === 2) return strings;
    for (let at = startOf(list) + 1; ; ) {
      at = kernels.scanItem(at, list.index, MAX_JSON_DEPTH);
      if (at === 0) return strings;
      strings.push(this.string(field) ?? '');
      forgetBelow(list);
      if (at < 0) return memberOfEach(JSON.parse(sourceOf(list)), field.name);
    }
  }

  source(): string {
    return sourceOf(ROOT);
  }
}
