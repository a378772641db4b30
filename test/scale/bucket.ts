import { joiningSeconds, MODEL } from '../../shared/batch/aws/model.ts';
import { bytesIn, evenRanges, FETCHES } from '../../shared/storage/multipart.ts';
import { S3Writer } from '../../shared/storage/s3-writer.ts';
import { missingError } from '../../shared/storage/storage.ts';
import { ModelClock } from './clock.ts';

// S3's limits are spelled out again here, so that a wrong one in the product fails the test.
const MIN_PART_BYTES = 5 * 2 ** 20;
const MAX_PART_BYTES = 5 * 2 ** 30;
const MAX_PARTS = 10_000;
const KEYS_PER_PAGE = 1000;
const ZEROS = Buffer.alloc(2 ** 20);

/**
 * A stand-in for S3 that counts requests, takes the model's time for each and enforces the limits on parts. An object
 * has its `bytes`, or repeats a short `pattern` up to its size, or is a list of `parts` that were joined from others.
 */
export class ModelBucket {
  clock = new ModelClock();
  requests = { reads: 0, writes: 0 };
  objects = new Map();
  uploads = new Map();
  /** Folders of input, each with a function that lists it. A million objects are not kept. */
  inputs = new Map();
  multipart = this;

  put(location, bytes) {
    this.objects.set(location, { size: bytes.length, bytes });
  }

  putHollow(location, size) {
    this.objects.set(location, { size, pattern: ZEROS });
  }

  find(location) {
    return this.objects.get(location) ?? [...this.inputs].find(([folder]) => location.startsWith(folder))?.[1];
  }

  charge(kind, bytes) {
    this.requests[kind]++;
    return this.clock.request(bytes);
  }

  async *list(folder) {
    const stored = () => [...this.objects.keys()].filter((location) => location.startsWith(folder));
    let count = 0;
    const page = () => {
      this.requests.writes++;
      return this.clock.sleep(MODEL.listingPageSeconds);
    };
    await page();
    for (const location of this.inputs.get(folder)?.names() ?? stored()) {
      if (++count % KEYS_PER_PAGE === 0) await page();
      yield this.describe(location);
    }
  }

  describe(location) {
    const object = this.find(location);
    return object && { location, size: object.size, etag: 'e'.repeat(32), modifiedMs: Date.now() };
  }

  async stat(location) {
    await this.charge('reads');
    return this.inputs.has(location) ? undefined : this.describe(location);
  }

  async *read(location, { start = 0, end = Infinity } = {}) {
    const object = this.find(location);
    if (!object) throw missingError(location);
    end = Math.min(end, object.size);
    await this.charge('reads');
    const source = object.bytes ?? object.pattern;
    while (start < end) {
      const from = start % source.length;
      const chunk = source.subarray(from, from + Math.min(end - start, 2 ** 20));
      await this.clock.transfer(chunk.length);
      start += chunk.length;
      yield chunk;
    }
  }

  async remove(location) {
    await this.charge('writes');
    this.objects.delete(location);
  }

  async create(location) {
    return new S3Writer(this, this, location);
  }

  async createIfAbsent(location, content) {
    if (!this.find(location)) await this.putWhole(location, Buffer.from(content));
  }

  resume(begun) {
    return new S3Writer(this, this, begun.upload.location, begun);
  }

  async putWhole(location, bytes) {
    await this.charge('writes', bytes.length);
    this.put(location, bytes);
  }

  async begin(location) {
    await this.charge('writes');
    const id = `${this.requests.writes}-${location}`;
    this.uploads.set(id, new Map());
    return { location, id };
  }

  async isOpen({ id }) {
    await this.charge('writes');
    return this.uploads.has(id);
  }

  async putPart(upload, number, bytes) {
    await this.charge('writes', bytes.length);
    return this.addPart(upload, number, { size: bytes.length, bytes });
  }

  async joinPart(upload, number, ranges) {
    for (const { location, start, end } of ranges)
      if (!(start < end && end <= this.find(location)?.size)) throw new Error(`InvalidRange: ${location}`);
    this.requests.writes++;
    if (ranges.length > 1) this.requests.reads += ranges.flatMap((range) => evenRanges(range, FETCHES.maxBytes)).length;
    await this.clock.sleep(joiningSeconds(ranges));
    // As bytes, these stay out of the heap, which is the publisher's.
    return this.addPart(upload, number, { size: bytesIn(ranges), ranges: Buffer.from(JSON.stringify(ranges)) });
  }

  addPart({ id }, number, part) {
    if (!(number >= 1 && number <= MAX_PARTS)) throw new Error(`InvalidArgument: part number ${number}`);
    if (part.size > MAX_PART_BYTES) throw new Error(`EntityTooLarge: a part of ${part.size} bytes`);
    this.uploads.get(id).set(number, part);
    return `tag-${number}`;
  }

  async complete({ location, id }, tags) {
    await this.charge('writes');
    const parts = tags.map((tag, index) => tag === `tag-${index + 1}` && this.uploads.get(id).get(index + 1));
    if (parts.length === 0 || !parts.every(Boolean)) throw new Error(`InvalidPart: ${location}`);
    if (parts.slice(0, -1).some(({ size }) => size < MIN_PART_BYTES)) throw new Error(`EntityTooSmall: ${location}`);
    this.uploads.delete(id);
    if (parts.every(({ bytes }) => bytes)) this.put(location, Buffer.concat(parts.map(({ bytes }) => bytes)));
    else this.objects.set(location, { size: parts.reduce((sum, { size }) => sum + size, 0), parts });
  }

  async abort({ id }) {
    this.uploads.delete(id);
  }

  /** The ranges that a joined object was made of, in order. */
  *rangesOf(location) {
    for (const { ranges } of this.objects.get(location).parts) yield* JSON.parse(ranges);
  }
}
