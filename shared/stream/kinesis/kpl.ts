import { createHash } from 'node:crypto';
import { InputError } from '../../errors.ts';

// The Kinesis Producer Library packs records as: these four bytes, a protobuf message, and its MD5.
const MAGIC = Buffer.from([0xf3, 0x89, 0x9a, 0xc2]);
const DIGEST_BYTES = 16;
const RECORDS_FIELD = 3;
const DATA_FIELD = 3;

const VARINT = 0;
const LENGTH_DELIMITED = 2;

function damaged(): InputError {
  return new InputError('the record is a damaged KPL aggregate');
}

/** Every occurrence of one length-delimited field. */
function valuesOf(message: Buffer, wanted: number): Buffer[] {
  const values: Buffer[] = [];
  let position = 0;
  const varint = () => {
    for (let value = 0, scale = 1; position < message.length; scale *= 0x80) {
      const byte = message[position++]!;
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
    throw damaged();
  };
  while (position < message.length) {
    const tag = varint();
    const number = varint();
    if (tag % 8 === VARINT) continue;
    if (tag % 8 !== LENGTH_DELIMITED || !(position + number <= message.length)) throw damaged();
    if (tag >>> 3 === wanted) values.push(message.subarray(position, position + number));
    position += number;
  }
  return values;
}

/** The user records in a Kinesis record: those of an aggregate, or else the record itself. */
export function deaggregate(data: Buffer): Buffer[] {
  if (!MAGIC.equals(data.subarray(0, MAGIC.length))) return [data];
  const message = data.subarray(MAGIC.length, -DIGEST_BYTES);
  if (!createHash('md5').update(message).digest().equals(data.subarray(-DIGEST_BYTES))) throw damaged();
  return valuesOf(message, RECORDS_FIELD).flatMap((record) => valuesOf(record, DATA_FIELD));
}
