// How the commonest fields are made of many plain posts at a call. Each gives what its field's `read` would.
import type { ColumnWriter } from '../../engine/column.ts';
import type { Field, FieldContext, PlainReader } from '../../engine/field.ts';
import type { Utf8 } from '../../records.ts';
import { SIGNS } from '../../text/plain-codes.ts';
import type { PlainPosts } from '../../text/plain-posts.ts';
import type { SignedWords } from '../../text/signed-words.ts';
import { decoded, inLowerCase, spanOf } from '../../text/span.ts';
import { workspace } from '../../text/workspace.ts';

type PlainWriter = (posts: PlainPosts, post: number, out: ColumnWriter, context: FieldContext) => void;

export function withPlain<Value>(field: Field<Value>, plain: PlainReader): Field<Value> {
  return { ...field, plain };
}

/** One of the parts in `plain-codes.ts`, where a post has it, without its first bytes. */
export function plainBytes(part: number, skippedBytes = 0): PlainReader {
  const read: PlainReader['read'] = (posts, out, shift) => {
    for (let post = 0, { count } = posts; post < count; post++, out.row++) {
      const start = posts.word(post, part);
      if (start !== 0) out.span(start + skippedBytes + shift, posts.word(post, part + 1) + shift);
    }
  };
  return { part, read };
}

/** As `plainBytes`, but `otherwise` is asked for the value of a post whose part is empty. */
export function plainBytesOr(part: number, otherwise: PlainWriter): PlainReader {
  const read: PlainReader['read'] = (posts, out, shift, context) => {
    for (let post = 0, { count } = posts; post < count; post++, out.row++) {
      const start = posts.word(post, part);
      const end = posts.word(post, part + 1);
      if (end > start) out.span(start + shift, end + shift);
      else otherwise(posts, post, out, context);
    }
  };
  return { part, read };
}

export function plainValue(write: PlainWriter): PlainReader {
  const read: PlainReader['read'] = (posts, out, _shift, context) => {
    for (let post = 0, { count } = posts; post < count; post++, out.row++) write(posts, post, out, context);
  };
  return { read };
}

/** Writes a hashtag or a mention of a platform's list. */
export function inPlainCase(normalise: (name: string) => string) {
  return (name: Utf8, out: ColumnWriter): void => {
    const { start, end } = name;
    const lowered = workspace.bytes[start]! > 0x40 && inLowerCase(name);
    if (lowered) out.utf8(lowered);
    else out.text(normalise(decoded({ start, end })));
  };
}

/** The items of a list. Where a post has none, they are found in its text, if that may hold this one of the `SIGNS`. */
export function plainList(
  part: number,
  writeItem: (item: Utf8, out: ColumnWriter) => void,
  { words, sign, partOf }: { words: SignedWords; sign: number; partOf?: (found: string) => string },
): PlainReader {
  const read: PlainReader['read'] = (posts, out) => {
    for (let post = 0, { count } = posts; post < count; post++, out.row++) {
      if (posts.word(post, SIGNS) & sign) words.findAll(posts.text(post), out, partOf);
      for (let at = posts.word(post, part), end = posts.word(post, part + 1); at < end; ) {
        const start = at + 2;
        at = start + workspace.data.getUint16(at, true);
        writeItem(spanOf(start, at), out);
      }
    }
  };
  return { part, read };
}

/** For a field that reads nothing but `values`. The formats give no plain posts unless those are the source's own. */
export function withPlainValues<Value>(field: Field<Value>): Field<Value> {
  const read: PlainReader['read'] = (posts, out, _, context) => {
    for (let post = 0, { count } = posts; post < count; post++, out.row++)
      field.read!(posts.withValues(post), out, context);
  };
  return withPlain(field, { read });
}
