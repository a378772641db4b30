import { type Chunks, discard, peek } from '../bytes/chunks.ts';
import { skipAll } from '../bytes/containers/byte-reader.ts';
import { Expansion } from '../bytes/containers/expansion.ts';
import type { Member } from '../bytes/containers/member.ts';
import { type ContainerName, containerOf, loadContainer } from '../bytes/containers/registry.ts';
import { hasCrLineEnds, utf8Chunks, withLineFeeds } from '../bytes/decode.ts';
import { type Encoding, encodingOf, lineEncoding } from '../bytes/encoding.ts';
import { MAX_CONTAINER_DEPTH } from '../bytes/limits.ts';
import { LINE_FEED, lineBlocks } from '../bytes/lines.ts';
import { InputError } from '../errors.ts';
import type { ReadingOptions } from '../formats/options.ts';
import { KIB, plural } from '../text/quantities.ts';
import { deliverLines, deliverStream, tooLongHandler } from './deliver.ts';
import { isIgnoredPath } from './ignored-files.ts';
import { otherBinaryKind } from './other-kinds.ts';
import { headOf, recognise, structuredFormatOf } from './recognise.ts';
import { giveUp, type InputSink, isSkipped, named } from './sink.ts';

/** A format is recognised by this much of a file. */
export const HEAD_BYTES = 64 * KIB;
/** An X archive holds thousands of pictures, which would crowd out every other warning. */
const MAX_NAMED_MEMBERS = 5;

/** Takes the wrappings off one stored file, layer by layer, and hands what is inside to its formats. */
export class WholeFile {
  private readonly expansion = new Expansion();
  private passedOver = 0;

  constructor(
    private readonly file: string,
    private readonly options: ReadingOptions,
    private readonly sink: InputSink,
  ) {}

  async read(chunks: Chunks): Promise<void> {
    await this.readOrGiveUp(this.file, chunks, 0);
    const unnamed = this.passedOver - MAX_NAMED_MEMBERS;
    if (unnamed > 0) this.sink.passOver(`${this.file}: holds ${plural(unnamed, 'more file')} of other kinds`);
  }

  private async readOrGiveUp(name: string, chunks: Chunks, depth: number): Promise<void> {
    try {
      await this.unwrap(name, chunks, depth);
    } catch (cause) {
      if (!(cause instanceof InputError)) throw cause;
      const error = named(cause, name, this.file);
      const endsArchive = depth > 0 && this.expansion.isPastLimit;
      if (endsArchive || !isSkipped(error, this.file, this.options)) throw error;
      giveUp(this.sink, name, error);
    }
  }

  /** `decoded` is the encoding of chunks that come from an earlier step, not from the file. */
  private async unwrap(name: string, source: Chunks, depth: number, decoded?: Encoding): Promise<void> {
    const { options, sink } = this;
    const isEnough = sink.isPatient ? undefined : (start: Buffer) => this.isClear(name, start);
    const { head: bytes, isWhole, chunks } = await peek(source, HEAD_BYTES, isEnough);
    try {
      const otherKind = otherBinaryKind(name, bytes);
      if (otherKind) return this.passOver(name, `is ${otherKind}`);
      const container = decoded ? undefined : containerOf(bytes);
      if (container) return await this.open(container, name, chunks, depth);
      const encoding = decoded ?? encodingOf(bytes, options.encoding);
      if (encoding.basis === 'wide')
        return await this.unwrap(
          name,
          utf8Chunks(chunks, encoding, () => {}),
          depth,
          lineEncoding('utf-8'),
        );
      if (hasCrLineEnds(bytes)) return await this.unwrap(name, withLineFeeds(chunks), depth, encoding);

      const head = headOf(name, bytes, isWhole, encoding);
      if (isWhole && head.text.trim() === '') return;
      const format = recognise(head, bytes, options);
      if (typeof format === 'string') return this.passOver(name, format);
      if (!sink.begin(name, format.yields)) return;
      const delivery = { name, encoding, options, sink };
      if ('readLines' in format) await deliverLines(format, lineBlocks(chunks, 0, tooLongHandler(delivery)), delivery);
      else await deliverStream(format, chunks, head, delivery);
    } finally {
      await discard(chunks);
    }
  }

  /** Whether the little that a slow source has sent already shows what it is. */
  private isClear(name: string, start: Buffer): boolean {
    if (containerOf(start)) return true;
    if (!start.includes(LINE_FEED)) return false;
    const encoding = encodingOf(start, this.options.encoding);
    if (encoding.basis === 'wide' || this.options.format) return true;
    return structuredFormatOf(headOf(name, start, false, encoding), this.options) !== undefined;
  }

  private async open(container: ContainerName, name: string, chunks: Chunks, depth: number): Promise<void> {
    if (depth === MAX_CONTAINER_DEPTH)
      throw new InputError(`is packed more than the limit of ${MAX_CONTAINER_DEPTH} levels deep`);
    const opener = await loadContainer(container);
    const packed = depth === 0 ? this.expansion.stored(chunks) : chunks;
    if ('decompress' in opener)
      return this.unwrap(name, this.expansion.unpacked(opener.decompress(packed), depth), depth + 1);
    let count = 0;
    for await (const member of opener.members(packed)) count += Number(await this.readMember(name, member, depth));
    if (count === 0) this.passOver(name, 'is an archive without files');
  }

  private async readMember(archive: string, { name, chunks }: Member, depth: number): Promise<boolean> {
    const isWanted = !name.endsWith('/') && !isIgnoredPath(name);
    if (isWanted) await this.readOrGiveUp(`${archive}/${name}`, this.expansion.unpacked(chunks, depth), depth + 1);
    // What is left unread has to be unpacked all the same, and so counts towards the limit.
    await skipAll(this.expansion.unpacked(chunks, depth));
    return isWanted;
  }

  private passOver(name: string, why: string): void {
    if (++this.passedOver <= MAX_NAMED_MEMBERS) this.sink.passOver(`${name}: ${why}`);
  }
}
