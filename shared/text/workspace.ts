// The memory in which this thread reads records, and the WebAssembly in assembly/workspace.ts that works on it.
// A loop over bytes is several times as fast there as in JavaScript.
import { KIB, MIB } from './quantities.ts';
import { wasmModule } from './workspace.generated.ts';

const PAGE_BYTES = 64 * KIB;
/** WebAssembly reads and writes whole vectors, past the end of a text too. */
export const PADDING_BYTES = 128;
/** For all that `setAside` gives out. What is never touched costs nothing. */
const ASIDE_BYTES = 2 * MIB;

/** Each takes addresses in the workspace, and gives a number where the assembly says `bool`. */
interface Kernels {
  scan(start: number, end: number, maxDepth: number): number;
  scanItem(at: number, list: number, maxDepth: number): number;
  track(field: number, parent: number, name: number, length: number): void;
  forgetFields(): void;
  decodeString(start: number, end: number, out: number): number;
  decodeToUtf8(start: number, end: number, out: number): number;

  setSyntax(delimiter: number, isSpaced: number, quoting: number, maxCells: number): void;
  scanRow(start: number, end: number, startsInQuotes: number): number;
  afterSpace(start: number, end: number): number;
  unquote(start: number, end: number, out: number): number;
  findTabs(start: number, end: number, bounds: number, maxTabs: number): number;
  listNames(start: number, end: number, out: number): number;

  copy(start: number, end: number, out: number): number;
  copyText(start: number, end: number, out: number, dropsReturns: number, hasEntities: number): number;
  lowerAscii(start: number, end: number, out: number): number;
  isUtf8(start: number, end: number): number;
  isAscii(start: number, end: number): number;
  isDigits(start: number, end: number): number;
  digitsOf(high: number, low: number, end: number): number;
  repeatHash(id: number, idEnd: number, beside: number, besideEnd: number, isText: number): number;
  nextWordWithSign(start: number, end: number, sign: number): number;
  quoteAsJson(start: number, end: number, out: number): number;
  usualTime(start: number, end: number): number;
  claimSlot(start: number, end: number, table: number, slotCount: number): number;

  takePlainRows(
    start: number,
    end: number,
    width: number,
    maySpanLines: number,
    hasEntities: number,
    parts: number,
  ): number;
  takePlainLines(start: number, end: number, maxDepth: number, parts: number): number;
  takePlainCells(row: number, end: number, hasEntities: number, parts: number): number;
  countLanguages(): number;
  keepLanguages(count: number): void;
  keepNumbers(part: number, least: number, most: number): number;
  summarise(): number;
  beginValues(firstRow: number, address: number): void;
  listBytes(part: number, skippedBytes: number, whenEmpty: number): void;
  listLanguages(): void;
  listOwnValues(cells: number, whenEmpty: number): void;
  listSigned(part: number, sign: number, signBit: number): void;
}

const { exports } = new WebAssembly.Instance(wasmModule());
const memory = exports.memory as WebAssembly.Memory;

export const kernels = exports as unknown as Kernels;

export function addressOf(name: 'FREE_MEMORY' | 'KINDS' | 'SPANS' | 'ROW' | 'WORD_END' | `PLAIN_${string}`): number {
  return (exports[name] as WebAssembly.Global).value;
}

/** Where the block of input lies. There is one for all readers, so each finishes with it before its next `await`. */
export const BLOCK = addressOf('FREE_MEMORY') + ASIDE_BYTES;

let asideEnd = addressOf('FREE_MEMORY');

/** The address of memory that is the caller's for good. Call it as a module loads. */
export function setAside(length: number): number {
  const start = asideEnd;
  asideEnd += length + PADDING_BYTES;
  if (asideEnd > BLOCK) throw new RangeError('the workspace has no more memory to set aside');
  return start;
}

/** A reader that keeps bytes in the block across an `await`. It is told before another reader takes the block. */
export interface Tenant {
  moveOut(): void;
}

let tenant: Tenant | undefined;

/** Views of the whole memory. They are replaced when it grows. */
class Workspace {
  bytes = Buffer.from(memory.buffer);
  data = new DataView(memory.buffer);
  words = new Int32Array(memory.buffer);
  doubles = new Float64Array(memory.buffer);

  /** Call it before each use of the block. */
  makeRoom(blockLength: number, user?: Tenant): void {
    if (tenant !== user) tenant?.moveOut();
    tenant = user;
    const lacking = BLOCK + blockLength + PADDING_BYTES - this.bytes.length;
    if (lacking <= 0) return;
    memory.grow(Math.ceil(lacking / PAGE_BYTES));
    Object.assign(this, new Workspace());
  }
}

export const workspace = new Workspace();
