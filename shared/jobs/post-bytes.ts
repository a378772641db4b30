// Keys and lines that are made of a post's own fields. Where the format has a field as bytes, no string is made.
import type { Post, TextField } from '../records.ts';
import { KeyBuilder, SEPARATOR, sortableId } from '../tally/key.ts';
import { jsonString, jsonUtf8 } from '../text/safe-json.ts';
import { digitsOf, isDigits } from '../text/span.ts';

function stringOf(post: Post, field: TextField): string {
  if (field === 'retweetedId') return post.retweeted!.id;
  if (field === 'retweetedUserId') return post.retweeted!.userId;
  if (field === 'retweetedHandle') return post.retweeted!.handle;
  return field === 'retweetedText' ? post.retweeted!.text : post[field];
}

/** Whether `post.retweeted` is there. */
export function hasOriginal(post: Post): boolean {
  return post.isRetweet && (post.utf8?.('retweetedId') !== undefined || post.retweeted !== undefined);
}

/** False where the original's text stands for its id. */
export function hasOriginalId(post: Post): boolean {
  if (post.utf8?.('retweetedId')) return true;
  const { retweeted } = post;
  return retweeted !== undefined && retweeted.id !== retweeted.text;
}

export class PostBytes extends KeyBuilder {
  clear(): this {
    this.length = 0;
    return this;
  }

  /** Ends one part of a key. */
  next(): this {
    return this.byte(SEPARATOR);
  }

  string(text: string): this {
    this.append(text);
    return this;
  }

  field(post: Post, field: TextField): this {
    const text = post.utf8?.(field);
    return text ? this.appendUtf8(text) : this.string(stringOf(post, field));
  }

  /** As `sortableId` gives it. */
  id(post: Post, field: TextField): this {
    const id = post.utf8?.(field);
    if (id && id.end - id.start < 0x80 && isDigits(id)) return this.byte(id.end - id.start).appendUtf8(id);
    return this.string(sortableId(stringOf(post, field)));
  }

  /** As `jsonString` gives it. */
  json(post: Post, field: TextField): this {
    const text = post.utf8?.(field);
    const quoted = text && jsonUtf8(text);
    return quoted ? this.appendUtf8(quoted) : this.string(jsonString(stringOf(post, field)));
  }

  /** As JSON. */
  number(value: number | undefined): this {
    if (value === undefined || value < 0 || !Number.isSafeInteger(value)) return this.string(String(value ?? null));
    return this.appendUtf8(digitsOf(Math.floor(value / 2 ** 32), value | 0));
  }

  byte(byte: number): this {
    this.reserve(this.length + 1);
    this.bytes[this.length++] = byte;
    return this;
  }
}
