const HEADER_BYTES = 7;

/** The number at `index` among those of `width` bits that are packed from `start` on. */
function packedAt(page: Buffer, start: number, index: number, width: number): bigint {
  let bits = 0n;
  for (let at = Math.ceil(((index + 1) * width) / 8) - 1; at >= Math.floor((index * width) / 8); at--)
    bits = (bits << 8n) | BigInt(page.readUInt8(start + at));
  return BigInt.asUintN(width, bits >> BigInt((index * width) % 8));
}

/**
 * Fills `out` with floats of `size` bytes. ALP stores them in vectors, as whole numbers times powers of ten, followed
 * by the places and the bytes of those that cannot be written so.
 */
export function unpackAlp(page: Buffer, out: Buffer, size: number): void {
  const count = out.length / size;
  if (page.readUInt16LE(0) !== 0 || page.readInt32LE(3) !== count) throw new Error('a page of ALP has no valid header');
  const vectorLength = 2 ** page.readUInt8(2);
  const rounded = size === 4 ? Math.fround : Number;
  for (let first = 0; first < count; first += vectorLength) {
    const vector = page.subarray(HEADER_BYTES + page.readUInt32LE(HEADER_BYTES + (first / vectorLength) * 4));
    const values = out.subarray(first * size, (first + vectorLength) * size);
    const length = values.length / size;
    const [down, up] = [rounded(Number(`1e-${vector.readUInt8(0)}`)), rounded(Number(`1e${vector.readUInt8(1)}`))];
    const least = packedAt(vector, 4, 0, size * 8);
    const width = vector.readUInt8(4 + size);
    for (let index = 0; index < length; index++) {
      const whole = Number(BigInt.asIntN(size * 8, least + packedAt(vector, 5 + size, index, width)));
      values[size === 4 ? 'writeFloatLE' : 'writeDoubleLE'](rounded(rounded(whole) * up) * down, index * size);
    }
    const exceptionCount = vector.readUInt16LE(2);
    const places = 5 + size + Math.ceil((length * width) / 8);
    for (let index = 0; index < exceptionCount; index++) {
      const from = places + exceptionCount * 2 + index * size;
      const copied = vector.copy(values, vector.readUInt16LE(places + index * 2) * size, from, from + size);
      if (copied < size) throw new Error('an exception of ALP is out of bounds');
    }
  }
}
