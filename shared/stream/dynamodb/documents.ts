import { createHash } from 'node:crypto';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { KIB } from '../../text/quantities.ts';
import type { Item, Key, Table } from './table.ts';

/** An item holds 400 KB, its keys and other attributes included. */
const CHUNK_BYTES = 350 * KIB;

function chunkKey({ pk }: Key, digest: string, index: number): Key {
  return { pk: `${pk}#chunks`, sk: `${digest}#${index}` };
}

/**
 * Stores bytes of any size with an item, compressed. What does not fit goes first, into chunks named
 * by their content, so the item's one conditional write commits it all and no reader sees a mixture.
 */
export async function putDocument(table: Table, item: Item, content: Uint8Array | string): Promise<boolean> {
  const bytes = deflateRawSync(content, { level: 3 });
  if (bytes.length <= CHUNK_BYTES) return table.put({ ...item, data: bytes });
  const digest = createHash('sha256').update(bytes).digest('base64url');
  const chunks = Math.ceil(bytes.length / CHUNK_BYTES);
  const { expiresAt } = item;
  for (let index = 0; index < chunks; index++) {
    const data = bytes.subarray(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES);
    await table.put({ ...chunkKey(item, digest, index), revision: expiresAt ?? 1, expiresAt, data });
  }
  return table.put({ ...item, digest, chunks });
}

export async function readDocument(table: Table, item: Item): Promise<Buffer> {
  if (item.data) return inflateRawSync(item.data as Uint8Array);
  const keys = Array.from({ length: Number(item.chunks) }, (_, index) => chunkKey(item, String(item.digest), index));
  const parts = (await table.get(keys)).map((chunk) => {
    if (!chunk) throw new Error(`a chunk of the table item ${item.pk} ${item.sk} is missing`);
    return chunk.data as Uint8Array;
  });
  return inflateRawSync(Buffer.concat(parts));
}

export async function readJsonDocument<T>(table: Table, item: Item): Promise<T> {
  return JSON.parse((await readDocument(table, item)).toString());
}

/** An expired item must not be read: DynamoDB deletes it days later, and may delete its chunks first. */
export function isUnexpired(item: Item | undefined): item is Item {
  return item !== undefined && (item.expiresAt ?? Infinity) > Date.now() / 1000;
}
