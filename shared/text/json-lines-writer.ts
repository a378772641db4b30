import { codeUnitAt } from './code-units.ts';
import { KIB } from './quantities.ts';

const ESCAPES = new Map(
  Object.entries({ '"': '\\"', '\\': '\\\\', '\b': '\\b', '\f': '\\f', '\n': '\\n', '\r': '\\r', '\t': '\\t' }).map(
    ([character, escaped]) => [character.charCodeAt(0), escaped],
  ),
);

function isSurrogate(code: number): boolean {
  return (code & 0xf800) === 0xd800;
}

/**
 * Writes JSON lines straight into UTF-8, giving what `safeJson` would. Building each line as a
 * string first takes half as long again.
 */
export class JsonLinesWriter {
  bytes = Buffer.allocUnsafeSlow(64 * KIB);
  length = 0;

  /** JSON text as it is, of any length and alphabet. */
  raw(json: string): void {
    this.reserve(json.length * 3);
    this.length += this.bytes.write(json, this.length);
  }

  /** A few ASCII characters as they are, such as `,"text":`. */
  ascii(text: string): this {
    const { length } = text;
    this.reserve(length);
    const { bytes, length: at } = this;
    for (let index = 0; index < length; index++) bytes[at + index] = codeUnitAt(text, index);
    this.length += length;
    return this;
  }

  /** `undefined` is written as `null`. */
  value(value: string | number | boolean | undefined): this {
    return typeof value === 'string' ? this.string(value) : this.ascii(String(value ?? null));
  }

  private string(text: string): this {
    const { length } = text;
    this.reserve(length * 6 + 2);
    const { bytes } = this;
    let at = this.length;
    bytes[at++] = 0x22;
    for (let index = 0; index < length; index++) {
      const code = codeUnitAt(text, index);
      if (code >= 0x20 && code < 0x7f && code !== 0x22 && code !== 0x5c) {
        bytes[at++] = code;
        continue;
      }
      const point = isSurrogate(code) ? text.codePointAt(index)! : code;
      if (point > 0xffff) index++;
      at = writeSpecial(bytes, at, point);
    }
    bytes[at++] = 0x22;
    this.length = at;
    return this;
  }

  private reserve(moreBytes: number): void {
    if (this.length + moreBytes <= this.bytes.length) return;
    const larger = Buffer.allocUnsafeSlow((this.length + moreBytes) * 2);
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
  }
}

/** Writes a code point that is not plain ASCII, and returns where it ends. */
function writeSpecial(bytes: Buffer, at: number, point: number): number {
  if (point < 0xa0 || point === 0x2028 || point === 0x2029 || (point <= 0xffff && isSurrogate(point))) {
    const escaped = ESCAPES.get(point) ?? `\\u${point.toString(16).padStart(4, '0')}`;
    for (let index = 0; index < escaped.length; index++) bytes[at++] = escaped.charCodeAt(index);
    return at;
  }
  const following = point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
  bytes[at++] = (0xff80 >> following) | (point >> (6 * following));
  for (let left = following - 1; left >= 0; left--) bytes[at++] = 0x80 | ((point >> (6 * left)) & 0x3f);
  return at;
}
