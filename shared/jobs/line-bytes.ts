import type { Post, TextField } from '../records.ts';
import { KeyBuilder } from '../tally/key.ts';
import { jsonString, jsonUtf8 } from '../text/safe-json.ts';
import { digitsOf } from '../text/span.ts';
import { stringOf } from './fields/posts.ts';

/** Lines that are made of a post's own fields. Where the format has a field as bytes, no string is made. */
export class LineBytes extends KeyBuilder {
  string(text: string): this {
    this.append(text);
    return this;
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
}
