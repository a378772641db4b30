// The header of a page, in Thrift's compact protocol. The numbers of the fields are those of parquet.thrift.

export const ENCODINGS = {
  plain: 0,
  oldDictionary: 2,
  runs: 3,
  oldBits: 4,
  deltas: 5,
  deltaLengths: 6,
  prefixes: 7,
  dictionary: 8,
  splitBytes: 9,
  alp: 10,
} as const;

const [DATA_PAGE, DICTIONARY_PAGE, DATA_PAGE_V2] = [0, 2, 3];
const [TRUE, FALSE, BYTE, I64, DOUBLE, BINARY, LIST, SET, STRUCT] = [1, 2, 3, 6, 7, 8, 9, 10, 12];

export interface PageHeader {
  /** The length of the header itself. */
  headerBytes: number;
  storedBytes: number;
  plainBytes: number;
  crc: number | undefined;
  isDictionary: boolean;
  /** Of entries, nulls included. In a column without lists these are its rows. */
  count: number;
  encoding: number;
  /** Of the repetition and the definition levels. */
  levelEncodings: unknown[];
  /** Likewise. Only the second version of a page gives these, and it leaves its levels uncompressed. */
  levelBytes: [number, number] | undefined;
  isCompressed: boolean;
}

export class ThriftReader {
  at = 0;

  constructor(private readonly bytes: Buffer) {}

  varint(): number {
    let value = 0;
    for (let factor = 1; ; factor *= 0x80) {
      const byte = this.byte();
      value += (byte & 0x7f) * factor;
      if (byte < 0x80) return value;
    }
  }

  /** The flags, whole numbers and structs, by the number of their field. All else is passed over. */
  struct(): unknown[] {
    const fields: unknown[] = [];
    for (let field = 0, head = this.byte(); head !== 0; head = this.byte()) {
      const type = head & 15;
      field = head >> 4 ? field + (head >> 4) : this.signed();
      fields[field] = type === TRUE || type === FALSE ? type === TRUE : this.value(type);
    }
    return fields;
  }

  private value(type: number): unknown {
    if (type === STRUCT) return this.struct();
    if (type >= TRUE && type <= I64) return type <= BYTE ? this.byte() : this.signed();
    if (type === LIST || type === SET) {
      const head = this.byte();
      for (let left = head >> 4 === 15 ? this.varint() : head >> 4; left > 0; left--) this.value(head & 15);
    } else if (type === DOUBLE || type === BINARY) {
      const length = type === DOUBLE ? 8 : this.varint();
      this.at += length;
      this.bytes.readUInt8(this.at);
    } else throw new Error(`a field has the unknown type ${type}`);
    return undefined;
  }

  private signed(): number {
    const value = this.varint();
    return value % 2 ? -(value + 1) / 2 : value / 2;
  }

  private byte(): number {
    return this.bytes.readUInt8(this.at++);
  }
}

/** Throws if the bytes end too soon. Its numbers are not checked. */
export function pageHeader(bytes: Buffer): PageHeader {
  const reader = new ThriftReader(bytes);
  const [, type, plainBytes, storedBytes, crc, first, , dictionary, second] = reader.struct();
  // Any other kind of page is an index, which has no entries.
  const own = { [DATA_PAGE]: first, [DICTIONARY_PAGE]: dictionary, [DATA_PAGE_V2]: second };
  const fields = ((type as number) in own ? own[type as number] : [0, 0]) as unknown[];
  const isSecond = type === DATA_PAGE_V2;
  const encoding = fields[isSecond ? 4 : 2];
  const isDictionary = type === DICTIONARY_PAGE;
  return {
    headerBytes: reader.at,
    storedBytes,
    plainBytes,
    crc,
    isDictionary,
    count: fields[1],
    encoding: isDictionary ? ENCODINGS.plain : encoding === ENCODINGS.oldDictionary ? ENCODINGS.dictionary : encoding,
    levelEncodings: isSecond ? [] : [fields[4], fields[3]],
    levelBytes: isSecond ? [fields[6], fields[5]] : undefined,
    isCompressed: !isSecond || fields[7] !== false,
  } as PageHeader;
}
