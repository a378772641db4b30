// How the commonest fields are made of many plain posts at a call. Each gives what its field's `read` would.
import type { ColumnWriter } from '../../engine/column.ts';
import type { Field, FieldContext, PlainReader } from '../../engine/field.ts';
import * as Code from '../../text/plain-codes.ts';
import type { PlainPosts } from '../../text/plain-posts.ts';
import type { SignedWords } from '../../text/signed-words.ts';
import { decoded, spanOf } from '../../text/span.ts';
import { addressOf, kernels, workspace } from '../../text/workspace.ts';

// See `assembly/plain/columns.ts`.
const VALUES = addressOf('PLAIN_LISTED');
const BYTES = addressOf('PLAIN_LISTED_BYTES');
const ODD_POSTS = addressOf('PLAIN_ODD_POSTS');
const ENDS = addressOf('PLAIN_LISTED_ENDS') / 4;
const PREFIXES = addressOf('PLAIN_PREFIXES');

type PlainWriter = (posts: PlainPosts, post: number, out: ColumnWriter, context: FieldContext) => void;

export function withPlain<Value>(field: Field<Value>, plain: PlainReader): Field<Value> {
  return { ...field, plain };
}

/** Takes the values that a kernel lists, and asks `writeOdd` for those of the posts that it leaves. */
function listedBy(list: (posts: PlainPosts) => void, writeOdd?: PlainWriter): PlainReader['read'] {
  return (posts, out, context) => {
    const { memory, row: firstRow } = out;
    const { words, bytes } = workspace;
    kernels.beginValues(firstRow, memory.allocate(0));
    list(posts);
    const address = memory.allocate(words[ENDS + 1]! - BYTES);
    bytes.copy(memory.bytes, address, BYTES, words[ENDS + 1]);
    let taken = VALUES;
    for (let odd = ODD_POSTS / 4; odd < words[ENDS + 2]! / 4; odd += 2) {
      out.spans(taken, words[odd + 1]!);
      [out.row, taken] = [words[odd]!, words[odd + 1]!];
      writeOdd!(posts, out.row - firstRow, out, context);
    }
    out.spans(taken, words[ENDS]!);
  };
}

/** One of the parts in `plain-codes.ts`, without its first bytes. Where it is empty, `otherwise` is the value or writes it. */
export function plainBytes(part: number, otherwise?: '' | PlainWriter, skippedBytes = 0): PlainReader {
  const whenEmpty = otherwise ? Code.LEFT_TO_CALLER : otherwise === '' ? Code.EMPTY_VALUE : Code.NO_VALUE;
  return { part, read: listedBy(() => kernels.listBytes(part, skippedBytes, whenEmpty), otherwise || undefined) };
}

export const plainLanguage: PlainReader = { read: listedBy(() => kernels.listLanguages()) };

export function plainValue(write: PlainWriter): PlainReader {
  const read: PlainReader['read'] = (posts, out, context) => {
    for (let post = 0, { count } = posts; post < count; post++, out.row++) write(posts, post, out, context);
  };
  return { read };
}

interface ListRules {
  /** Finds the items in the text of a post that has no list, if that may hold this one of the `SIGNS`. */
  words: SignedWords;
  signBit: number;
  /** Gives an item of a platform's list as it is counted, or nothing where it is not. */
  normalise(item: string): string;
  partOf?(item: string): string;
}

export function plainList(part: number, { words, signBit, normalise, partOf }: ListRules): PlainReader {
  const writeOdd: PlainWriter = (posts, post, out) => {
    const text = part === Code.MENTIONS && posts.isRetweet(post) ? Code.ORIGINAL_TEXT : Code.TEXT;
    if (posts.word(post, Code.SIGNS) & signBit)
      for (const item of words.in(posts.span(post, text))) out.text(partOf?.(item) ?? item);
    for (let at = posts.word(post, part), end = posts.word(post, part + 1); at < end; ) {
      const start = at + 2;
      at = start + workspace.data.getUint16(at, true);
      const item = normalise(decoded(spanOf(start, at)));
      if (item || part !== Code.LINKS) out.text(partOf?.(item) ?? item);
    }
  };
  return { part, read: listedBy(() => kernels.listSigned(part, words.sign, signBit), writeOdd) };
}

function readerOfView(field: Field): PlainWriter {
  return (posts, post, out, context) => field.read!(posts.view(post), out, context);
}

/** For a field that reads nothing but `values`. The formats give no plain posts unless those are the source's own. */
export function withPlainValues<Value>(field: Field<Value>): Field<Value> {
  return withPlain(field, plainValue(readerOfView(field)));
}

/** The same where its values are those of these own fields, each after its prefix. Then no string is made. */
export function withPlainOwn(field: Field<string>, prefixes: Map<string, Buffer>, whenEmpty: number): Field<string> {
  if ([...prefixes.values()].some(({ length }) => length >= Code.MAX_PREFIX_BYTES)) return withPlainValues(field);
  const list = (posts: PlainPosts) => {
    let cells = 0;
    for (const [name, prefix] of prefixes) {
      const at = PREFIXES + posts.ownCell(name) * Code.MAX_PREFIX_BYTES;
      workspace.bytes[at] = prefix.copy(workspace.bytes, at + 1);
      cells |= 1 << posts.ownCell(name);
    }
    kernels.listOwnValues(cells, whenEmpty);
  };
  return withPlain(field, { read: listedBy(list, readerOfView(field)) });
}
