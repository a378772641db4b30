import { type Chunks, discard, type Peeked } from '../bytes/chunks.ts';
import { skipAll } from '../bytes/containers/byte-reader.ts';
import { Expansion } from '../bytes/containers/expansion.ts';
import type { Member } from '../bytes/containers/member.ts';
import { type ContainerName, containerOf, loadContainer } from '../bytes/containers/registry.ts';
import { MAX_CONTAINER_DEPTH } from '../bytes/limits.ts';
import { InputError } from '../errors.ts';
import { plural } from '../text/quantities.ts';
import { giveUp, maySkip, withFileName } from './faults.ts';
import { isIgnoredPath } from './ignored-files.ts';
import { otherBinaryKind } from './other-kinds.ts';
import { isParquet, readParquet } from './parquet-file.ts';
import { peekAtFile } from './peek.ts';
import { readPlainFile } from './plain-file.ts';
import type { Reading } from './sink.ts';

/** An X archive holds thousands of pictures, which would crowd out every other warning. */
const MAX_NAMED_MEMBERS = 5;

/**
 * Opens the containers of one stored file, from the outside in, and reads each plain file that it finds.
 * `depth` counts the containers around the bytes in hand.
 */
export class Unpacker {
  private readonly expansion = new Expansion();
  private passedOver = 0;

  constructor(private readonly stored: Reading) {}

  async read(chunks: Chunks): Promise<void> {
    const { name, sink } = this.stored;
    await this.readOrGiveUp(name, chunks, 0);
    const unnamed = this.passedOver - MAX_NAMED_MEMBERS;
    if (unnamed > 0) sink.passOver(`${name}: holds ${plural(unnamed, 'more file')} of other kinds`);
  }

  /** With `skipUnreadable`, a fault costs only the rest of this file or member. */
  private async readOrGiveUp(name: string, chunks: Chunks, depth: number): Promise<void> {
    try {
      await this.readLayer(name, chunks, depth);
    } catch (cause) {
      if (!(cause instanceof InputError)) throw cause;
      const error = withFileName(cause, name, this.stored.name);
      const endsArchive = depth > 0 && this.expansion.isPastLimit;
      if (endsArchive || !maySkip(error, this.stored)) throw error;
      giveUp(this.stored.sink, name, error);
    }
  }

  private async readLayer(name: string, chunks: Chunks, depth: number): Promise<void> {
    const reading = { ...this.stored, name, file: depth === 0 ? this.stored.file : undefined };
    const file = await peekAtFile(chunks, reading);
    try {
      const otherKind = otherBinaryKind(name, file.head);
      if (otherKind) return this.passOver(name, `is ${otherKind}`);
      const container = containerOf(file.head);
      if (container) return await this.readContainer(container, name, file, depth);
      const whyUnread = await (isParquet(file.head) ? readParquet(file.chunks, reading) : readPlainFile(file, reading));
      if (whyUnread) this.passOver(name, whyUnread);
    } finally {
      await discard(file.chunks);
    }
  }

  private async readContainer(kind: ContainerName, name: string, { chunks }: Peeked, depth: number): Promise<void> {
    if (depth === MAX_CONTAINER_DEPTH)
      throw new InputError(`is packed more than the limit of ${MAX_CONTAINER_DEPTH} levels deep`);
    this.stored.sink.opened?.(name, 'container', kind);
    const container = await loadContainer(kind);
    const packed = depth === 0 ? this.expansion.stored(chunks) : chunks;
    if ('decompress' in container)
      return this.readLayer(name, this.expansion.unpacked(container.decompress(packed), depth), depth + 1);
    let hasFiles = false;
    for await (const member of container.members(packed))
      if (await this.readMember(name, member, depth)) hasFiles = true;
    if (!hasFiles) this.passOver(name, 'is an archive without files');
  }

  /** Returns false for a folder or a hidden file. */
  private async readMember(archive: string, { name, chunks }: Member, depth: number): Promise<boolean> {
    const isWanted = !name.endsWith('/') && !isIgnoredPath(name);
    if (isWanted) await this.readOrGiveUp(`${archive}/${name}`, this.expansion.unpacked(chunks, depth), depth + 1);
    // What is left unread has to be unpacked all the same, and so counts towards the limit.
    await skipAll(this.expansion.unpacked(chunks, depth));
    return isWanted;
  }

  private passOver(name: string, why: string): void {
    if (++this.passedOver <= MAX_NAMED_MEMBERS) this.stored.sink.passOver(`${name}: ${why}`);
  }
}
