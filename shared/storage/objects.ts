import type { ObjectWriter, ReadOptions, Storage, StoredObject } from './storage.ts';

export async function readBytes(
  storage: Pick<Storage, 'read'>,
  location: string,
  options?: ReadOptions,
): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const chunk of storage.read(location, options)) chunks.push(chunk);
  return Buffer.concat(chunks);
}

/** For objects that Tallybird wrote itself: the shape is trusted. */
export async function readJson<T>(storage: Pick<Storage, 'read'>, location: string, options?: ReadOptions): Promise<T> {
  return JSON.parse((await readBytes(storage, location, options)).toString());
}

/** Leaves the whole object or, if `fill` throws, nothing. */
export async function writeObject<T>(
  storage: Storage,
  location: string,
  fill: (writer: ObjectWriter) => Promise<T>,
): Promise<T> {
  const writer = await storage.create(location);
  try {
    const result = await fill(writer);
    await writer.close();
    return result;
  } catch (error) {
    await writer.abort();
    throw error;
  }
}

export function writeBytes(storage: Storage, location: string, bytes: Uint8Array | string): Promise<void> {
  return writeObject(storage, location, (writer) => writer.write(bytes));
}

export function writeJson(storage: Storage, location: string, value: unknown): Promise<void> {
  return writeBytes(storage, location, JSON.stringify(value));
}

/** Puts the same content at an unused location of the same storage. */
export async function duplicate(storage: Storage, { location, size }: StoredObject, to: string): Promise<void> {
  if (await storage.link?.(location, to)) return;
  await writeObject(storage, to, (writer) => writer.copy({ location, start: 0, end: size }));
}

export async function isOccupied(storage: Storage, folder: string): Promise<boolean> {
  for await (const _ of storage.list(folder)) return true;
  return false;
}
