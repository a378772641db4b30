import { plainId, sortableId } from '../tally/key.ts';

/** How the values of a field are kept: as text whose UTF-8 bytes sort as the values do. */
export interface ValueType<Value> {
  encode(value: Value): string;
  decode(part: string): Value;
  /** What stands for the value in a row. Default: the value. */
  show?(value: Value): string;
}

export const TEXT: ValueType<string> = { encode: (text) => text, decode: (text) => text };

/** Ids sort by length, and then by code point. */
export const ID: ValueType<string> = { encode: sortableId, decode: plainId };

export const TEXT_LIST: ValueType<string[]> = {
  encode: (texts) => texts.map((text) => `${text}\0`).join(''),
  decode: (part) => part.split('\0').slice(0, -1),
};

const double = new DataView(new ArrayBuffer(8));
const SIGN = 1 << 31;
export const NUMBER_BYTES = 10;

/** A double's 64 bits, seven to a byte. With the sign flipped, and all bits of a negative one, they sort by value. */
export function writeNumber(number: number, bytes: Uint8Array, at: number): void {
  // Adding zero makes -0 equal to 0.
  double.setFloat64(0, number + 0);
  const flip = double.getInt32(0) >> 31;
  let high = double.getInt32(0) ^ (flip | SIGN);
  let low = double.getInt32(4) ^ flip;
  for (let index = NUMBER_BYTES - 1; index >= 0; index--) {
    bytes[at + index] = low & 0x7f;
    low = (low >>> 7) | (high << 25);
    high >>>= 7;
  }
}

const written = new Uint8Array(NUMBER_BYTES);

export const NUMBER: ValueType<number> = {
  encode(number) {
    writeNumber(number, written, 0);
    return String.fromCharCode.apply(null, written as unknown as number[]);
  },
  decode(part) {
    let [high, low] = [0, 0];
    for (let at = 0; at < part.length; at++) {
      high = (high << 7) | (low >>> 25);
      low = (low << 7) | part.charCodeAt(at);
    }
    return numberOf(high, low);
  },
};

/** As `NUMBER.decode`, from the bytes that start here. */
export function numberAt(bytes: Uint8Array, start: number): number {
  let [high, low] = [0, 0];
  for (let at = start; at < start + NUMBER_BYTES; at++) {
    high = (high << 7) | (low >>> 25);
    low = (low << 7) | bytes[at]!;
  }
  return numberOf(high, low);
}

function numberOf(high: number, low: number): number {
  const flip = ~high >> 31;
  double.setInt32(0, high ^ (flip | SIGN));
  double.setInt32(4, low ^ flip);
  return double.getFloat64(0);
}
