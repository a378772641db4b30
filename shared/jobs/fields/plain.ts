// How the commonest fields are made of many plain posts at a call. Each gives what its field's `read` would.
import type { ColumnWriter } from '../../engine/column.ts';
import type { Field, FieldContext, PlainReader } from '../../engine/field.ts';
import type { Utf8 } from '../../records.ts';
import { SIGNS, TEXT } from '../../text/plain-codes.ts';
import type { PlainPosts } from '../../text/plain-posts.ts';
import type { SignedWords } from '../../text/signed-words.ts';
import { decoded, inLowerCase, spanOf } from '../../text/span.ts';
import { kernels, workspace } from '../../text/workspace.ts';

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
      if (posts.word(post, SIGNS) & sign) words.findAll(posts.span(post, TEXT), out, partOf);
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
  return withPlain(
    field,
    plainValue((posts, post, out, context) => field.read!(posts.view(post), out, context)),
  );
}

/** The same where its values are those of these fields, each after its prefix. Then no string is made. */
export function withPlainOwn(
  field: Field<string>,
  names: readonly string[],
  prefixOf: (name: string) => Buffer,
): Field<string> {
  const prefixes = names.map(prefixOf);
  const write: PlainWriter = (posts, post, out, context) => {
    for (let at = 0; at < names.length; at++)
      if (!isTrimmedText(posts.ownValue(post, names[at]!))) return field.read!(posts.view(post), out, context);
    for (let at = 0; at < names.length; at++) out.utf8After(prefixes[at]!, posts.ownValue(post, names[at]!));
  };
  return withPlain(field, plainValue(write));
}

function isTrimmedText({ start, end }: Utf8): boolean {
  const isVisible = (byte: number) => byte > 0x20 && byte < 0x7f;
  return (
    end > start &&
    isVisible(workspace.bytes[start]!) &&
    isVisible(workspace.bytes[end - 1]!) &&
    kernels.isUtf8(start, end) !== 0
  );
}
