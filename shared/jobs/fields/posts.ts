import type { ColumnWriter } from '../../engine/column.ts';
import { constantField, type Field, field, listField, writtenField } from '../../engine/field.ts';
import { ID, TEXT } from '../../engine/value-types.ts';
import type { Article, InputRecord, Post, TextField } from '../../records.ts';
import { authorOf } from '../../selection/identity.ts';
import { hashtagWords, listedHashtag } from '../../text/hashtags.ts';
import { ALL_LANGUAGES, UNDETERMINED } from '../../text/language.ts';
import { domainOf, linkWords, normaliseLink } from '../../text/links.ts';
import { mentionWords, normaliseHandle } from '../../text/mentions.ts';
import * as Plain from '../../text/plain-codes.ts';
import { inLowerCase } from '../../text/span.ts';
import type { JobOptions } from '../options.ts';
import { plainBytes, plainLanguage, plainList, withPlain } from './plain.ts';

export function stringOf(post: Post, name: TextField): string {
  if (name === 'retweetedId') return post.retweeted!.id;
  if (name === 'retweetedUserId') return post.retweeted!.userId;
  if (name === 'retweetedHandle') return post.retweeted!.handle;
  return name === 'retweetedText' ? post.retweeted!.text : post[name];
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

// Where the format has a field as bytes, no string is made.

export function writeText(post: Post, name: TextField, out: ColumnWriter): void {
  const text = post.utf8?.(name);
  if (text) out.utf8(text);
  else out.text(stringOf(post, name));
}

function writeId(post: Post, name: TextField, out: ColumnWriter): void {
  const id = post.utf8?.(name);
  if (!id || !out.asciiId(id)) out.text(ID.encode(stringOf(post, name)));
}

function ofOriginal(name: TextField, type: typeof TEXT, part: number): Field<string> {
  const write = type === ID ? writeId : writeText;
  const read = writtenField(name, type, (post, out) => {
    if (hasOriginal(post)) write(post, name, out);
  });
  return withPlain(read, plainBytes(part));
}

export const everything = constantField(ALL_LANGUAGES);

function languageField(name: string, read: (record: Post | Article) => string): Field<string> {
  return withPlain(field(name, TEXT, read), plainLanguage);
}

export const language = languageField('language', (record) => record.language ?? UNDETERMINED);
const languageOfPosts = languageField('language of posts', (record) =>
  record.kind === 'post' ? record.language : ALL_LANGUAGES,
);

/** With `--lang`, each language is ranked by itself. */
export function languageGroup({ languages }: JobOptions): Field<string> {
  return languages ? languageOfPosts : everything;
}

export const postId = withPlain(
  writtenField('id', ID, (post, out) => writeId(post, 'id', out)),
  plainBytes(Plain.ID),
);

export const handle = withPlain(
  writtenField('handle', TEXT, (post, out) => writeText(post, 'handle', out)),
  plainBytes(Plain.HANDLE, ''),
);

export const account = withPlain(
  writtenField<string, InputRecord>('account', TEXT, (record, out, { warn }) => {
    if (record.kind !== 'post') return warn('--count accounts passed over news, which has no accounts');
    const author = authorOf(record);
    if (author) out.text(author);
  }),
  plainBytes(Plain.FOLDED_USER_ID, undefined, 1),
);

export const userId = withPlain(
  writtenField('userId', ID, (post, out) => {
    const id = post.utf8?.('userId');
    if (id ? id.end > id.start : post.userId) writeId(post, 'userId', out);
  }),
  plainBytes(Plain.USER_ID),
);

/** Returns false if the post has none. */
export function writeFoldedUserId(post: Post, out: ColumnWriter): boolean {
  const id = inLowerCase(post.utf8?.('userId'));
  if (id && out.asciiId(id)) return true;
  if (post.userId) out.text(ID.encode(post.userId.toLowerCase()));
  return post.userId !== '';
}

/** `userId` in lower case, since a table's column of ids may hold names. */
export const foldedUserId = withPlain(
  writtenField('folded userId', ID, writeFoldedUserId),
  plainBytes(Plain.FOLDED_USER_ID),
);

export const hashtag = withPlain(
  listField('hashtag', (post) => post.hashtags),
  plainList(Plain.HASHTAGS, { words: hashtagWords, signBit: Plain.HAS_HASH, normalise: listedHashtag }),
);

export const mention = withPlain(
  listField('mention', (post) => post.mentions),
  plainList(Plain.MENTIONS, { words: mentionWords, signBit: Plain.HAS_AT_SIGN, normalise: normaliseHandle }),
);

const LINK_RULES = { words: linkWords, signBit: Plain.HAS_SLASH, normalise: normaliseLink };

export const link = withPlain(
  listField('link', (post) => post.links),
  plainList(Plain.LINKS, LINK_RULES),
);

export const domain = withPlain(
  listField('domain', (post) => post.links.map(domainOf)),
  plainList(Plain.LINKS, { ...LINK_RULES, partOf: domainOf }),
);

/** Only a retweet that says whose post it repeats has these. */
export const original = {
  id: ofOriginal('retweetedId', ID, Plain.ORIGINAL_ID_OR_TEXT),
  userId: ofOriginal('retweetedUserId', ID, Plain.ORIGINAL_USER_ID),
  handle: ofOriginal('retweetedHandle', TEXT, Plain.ORIGINAL_HANDLE),
  text: ofOriginal('retweetedText', TEXT, Plain.ORIGINAL_TEXT),
};

/** The first value of a common field, or an empty one. */
export function commonField(name: string): Field<string> {
  return { ...field(name, TEXT, (post) => post.values?.(name)[0] ?? ''), sourceNames: [name] };
}
