import { createHash } from 'node:crypto';

/** 66 bits, so that two of the remembered posts never share one in practice. */
const DIGEST_LENGTH = 11;

/** Old digests are dropped this many at a time, because cutting the text copies it. */
const DROPPED_AT_ONCE = 256;

export function digestOf(identity: string): string {
  return createHash('sha1').update(identity).digest('base64').slice(0, DIGEST_LENGTH);
}

function digestsIn(text: string): string[] {
  return text.match(new RegExp(`.{${DIGEST_LENGTH}}`, 'g')) ?? [];
}

/** Remembers at least the last `capacity` posts, to know them when a server sends them again. */
export class RecentPosts {
  private readonly digests: Set<string>;

  constructor(
    private readonly capacity: number,
    /** The digests end to end, oldest first. A cursor can hold this string without copying it. */
    public saved = '',
  ) {
    this.digests = new Set(digestsIn(saved));
  }

  /** Returns false if the post was already known. */
  add(digest: string): boolean {
    if (this.digests.has(digest)) return false;
    this.digests.add(digest);
    this.saved += digest;
    if (this.digests.size > this.capacity + DROPPED_AT_ONCE) {
      const length = DROPPED_AT_ONCE * DIGEST_LENGTH;
      for (const old of digestsIn(this.saved.slice(0, length))) this.digests.delete(old);
      this.saved = this.saved.slice(length);
    }
    return true;
  }
}
