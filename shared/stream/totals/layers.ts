import { InputError } from '../../errors.ts';
import { isS3, joinLocation } from '../../storage/location.ts';
import { writeObject } from '../../storage/objects.ts';
import { KIB, MIB } from '../../text/quantities.ts';
import { BUCKETS, bucketAt } from './keys.ts';
import { INDEX_ROW_BYTES, IndexCursor, type Records } from './records.ts';
import type { Layer, TotalsFolder } from './store.ts';

/** How much is worked on at a time. This bounds memory and pauses, until a single bucket is larger. */
const SLICE_BYTES = 4 * MIB;

/** Records that are this close are fetched by one read, because a second read would cost more. */
const NEARBY_BYTES = { local: 32 * KIB, s3: 4 * MIB };

export type BucketRange = readonly [from: number, to: number];
type Span = { start: number; end: number };

export function layerFile(folder: string, name: string, part: 'index' | 'data' | 'leaders'): string {
  return joinLocation(folder, 'layers', `${name}.${part}`);
}

export function bytesOf(layers: readonly Layer[]): number {
  return layers.reduce((sum, { dataOffsets }) => sum + dataOffsets[BUCKETS]!, 0);
}

/** Cuts the buckets into ranges, so that each takes a small part of this many bytes. */
export function slicesOf(bytes: number, sliceBytes = SLICE_BYTES): BucketRange[] {
  const count = Math.min(BUCKETS, Math.max(1, Math.ceil(bytes / sliceBytes)));
  const boundary = (slice: number) => Math.floor((slice * BUCKETS) / count);
  return Array.from({ length: count }, (_, slice) => [boundary(slice), boundary(slice + 1)]);
}

async function readSpan({ storage }: TotalsFolder, location: string, { start, end }: Span): Promise<Buffer> {
  const bytes = Buffer.allocUnsafe(end - start);
  let filled = 0;
  if (start < end)
    for await (const chunk of storage.read(location, { start, end, borrow: true })) filled += chunk.copy(bytes, filled);
  if (filled < bytes.length) throw new InputError(`${location}: is cut off`);
  return bytes;
}

function readPart(totals: TotalsFolder, layer: Layer, part: 'index' | 'data', [from, to]: BucketRange) {
  const offsets = layer[`${part}Offsets`];
  return readSpan(totals, layerFile(totals.folder, layer.name, part), { start: offsets[from]!, end: offsets[to]! });
}

/** Each layer's records in some buckets. */
export async function readRecords(totals: TotalsFolder, layers: readonly Layer[], slice: BucketRange) {
  const read = async (layer: Layer): Promise<Records> => {
    const [index, data] = await Promise.all([
      readPart(totals, layer, 'index', slice),
      readPart(totals, layer, 'data', slice),
    ]);
    return { index, data };
  };
  return Promise.all(layers.map(read));
}

async function readSpans(totals: TotalsFolder, location: string, spans: readonly Span[]): Promise<Buffer[]> {
  const nearbyBytes = NEARBY_BYTES[isS3(location) ? 's3' : 'local'];
  const found: Buffer[] = [];
  for (let first = 0, last = 0; first < spans.length; first = ++last) {
    while (last + 1 < spans.length && spans[last + 1]!.start - spans[last]!.end <= nearbyBytes) last++;
    const offset = spans[first]!.start;
    const bytes = await readSpan(totals, location, { start: offset, end: spans[last]!.end });
    for (const { start, end } of spans.slice(first, last + 1)) found.push(bytes.subarray(start - offset, end - offset));
  }
  return found;
}

/** The current records at these addresses, which all lie in the slice. */
export async function lookUp(
  totals: TotalsFolder,
  layers: readonly Layer[],
  slice: BucketRange,
  addresses: Uint32Array,
): Promise<Buffer> {
  if (addresses.length === 0) return Buffer.alloc(0);
  const indexes = await Promise.all(layers.map((layer) => readPart(totals, layer, 'index', slice)));
  let wanted = addresses.toSorted().filter((address, place, all) => address !== all[place - 1]);
  const reads = layers.map(({ name, dataOffsets }, place) => {
    const cursor = new IndexCursor(indexes[place]!);
    const offset = dataOffsets[slice[0]]!;
    const spans: Span[] = [];
    wanted = wanted.filter((address) => {
      while (cursor.address < address) cursor.next();
      if (cursor.address === address) spans.push({ start: offset + cursor.start, end: offset + cursor.end });
      return cursor.address !== address;
    });
    return readSpans(totals, layerFile(totals.folder, name, 'data'), spans);
  });
  return Buffer.concat((await Promise.all(reads)).flat());
}

/** Writes a layer from records that come in order of their addresses. */
export async function writeLayer(totals: TotalsFolder, name: string, parts: AsyncIterable<Records>): Promise<Layer> {
  const { storage, folder } = totals;
  const [indexOffsets, dataOffsets] = [Array<number>(BUCKETS + 1).fill(0), Array<number>(BUCKETS + 1).fill(0)];
  await writeObject(storage, layerFile(folder, name, 'index'), (indexWriter) =>
    writeObject(storage, layerFile(folder, name, 'data'), async (dataWriter) => {
      for await (const { index, data } of parts) {
        for (const cursor = new IndexCursor(index); cursor.address < Infinity; cursor.next()) {
          indexOffsets[bucketAt(cursor.address) + 1]! += INDEX_ROW_BYTES;
          dataOffsets[bucketAt(cursor.address) + 1]! += cursor.end - cursor.start;
        }
        await indexWriter.write(index);
        await dataWriter.write(data);
      }
    }),
  );
  for (const offsets of [indexOffsets, dataOffsets])
    for (let bucket = 0; bucket < BUCKETS; bucket++) offsets[bucket + 1]! += offsets[bucket]!;
  return { name, indexOffsets, dataOffsets };
}
