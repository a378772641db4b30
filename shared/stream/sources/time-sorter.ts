import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { CompactPost } from '../post.ts';

const POSTS_IN_MEMORY = 200_000;
const BLOCKS_PER_SPILL = 200;

/** Sorted posts in the spill file. */
interface Block {
  firstMs: number;
  offset: number;
  length: number;
}

/** Posts without a time arrive now, which is after all the others. */
function sortTime({ timeMs }: CompactPost): number {
  return timeMs ?? Number.MAX_SAFE_INTEGER;
}

function byTime(a: CompactPost, b: CompactPost): number {
  return sortTime(a) - sortTime(b);
}

/** Puts any number of posts in order of time, through a temporary file. The same posts give the same order. */
export class TimeSorter {
  private held: CompactPost[] = [];
  private readonly blocks: Block[] = [];
  private file: number | undefined;
  private fileBytes = 0;

  constructor(private readonly postsInMemory = POSTS_IN_MEMORY) {}

  add(post: CompactPost): void {
    if (this.held.push(post) >= this.postsInMemory) this.spill();
  }

  *sorted(): Generator<CompactPost> {
    if (this.blocks.length > 0) this.spill();
    const blocks = this.blocks.sort((a, b) => a.firstMs - b.firstMs);
    let pending = this.held;
    let sortAtLength = 0;
    for (const [index, block] of blocks.entries()) {
      pending.push(...this.read(block));
      // Sorting only when the backlog has doubled keeps shuffled input at n log n.
      if (pending.length < sortAtLength) continue;
      const horizonMs = blocks[index + 1]?.firstMs ?? Infinity;
      const ready = pending.sort(byTime).findLastIndex((post) => sortTime(post) <= horizonMs) + 1;
      yield* pending.slice(0, ready);
      pending = pending.slice(ready);
      sortAtLength = pending.length * 2;
    }
    yield* pending.sort(byTime);
  }

  close(): void {
    if (this.file !== undefined) fs.closeSync(this.file);
    this.file = undefined;
  }

  private spill(): void {
    this.file ??= openNamelessFile();
    const posts = this.held.sort(byTime);
    const blockPosts = Math.ceil(this.postsInMemory / BLOCKS_PER_SPILL);
    this.held = [];
    for (let start = 0; start < posts.length; start += blockPosts) {
      const bytes = Buffer.from(JSON.stringify(posts.slice(start, start + blockPosts)));
      fs.writeFileSync(this.file, bytes);
      this.blocks.push({ firstMs: sortTime(posts[start]!), offset: this.fileBytes, length: bytes.length });
      this.fileBytes += bytes.length;
    }
  }

  private read({ offset, length }: Block): CompactPost[] {
    const bytes = Buffer.allocUnsafe(length);
    fs.readSync(this.file!, bytes, 0, length, offset);
    return JSON.parse(bytes.toString());
  }
}

/** The file is unlinked as soon as it is open, so that not even a kill leaves it behind. */
function openNamelessFile(): number {
  const path = join(tmpdir(), `tallybird-sort-${crypto.randomUUID()}`);
  const file = fs.openSync(path, 'wx+', 0o600);
  fs.unlinkSync(path);
  return file;
}
