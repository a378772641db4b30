import type { ColumnWriter } from '../../engine/column.ts';
import { constantField, type Field, field, listField, writtenField } from '../../engine/field.ts';
import { ID, TEXT } from '../../engine/value-types.ts';
import type { InputRecord, Post, TextField } from '../../records.ts';
import { authorOf } from '../../selection/identity.ts';
import { ALL_LANGUAGES, UNDETERMINED } from '../../text/language.ts';
import { domainOf } from '../../text/links.ts';
import { inLowerCase } from '../../text/span.ts';
import type { JobOptions } from '../options.ts';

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

function ofOriginal(name: TextField, type: typeof TEXT): Field<string> {
  const write = type === ID ? writeId : writeText;
  return writtenField(name, type, (post, out) => {
    if (hasOriginal(post)) write(post, name, out);
  });
}

export const everything = constantField(ALL_LANGUAGES);
export const language = field<string, InputRecord>('language', TEXT, (record) =>
  record.kind === 'post' ? record.language : UNDETERMINED,
);

const languageOfPosts = field<string, InputRecord>('language of posts', TEXT, (record) =>
  record.kind === 'post' ? record.language : ALL_LANGUAGES,
);

/** With `--lang`, each language is ranked by itself. */
export function languageGroup({ languages }: JobOptions): Field<string> {
  return languages ? languageOfPosts : everything;
}

export const postId = writtenField('id', ID, (post, out) => writeId(post, 'id', out));
export const handle = writtenField('handle', TEXT, (post, out) => writeText(post, 'handle', out));
export const account = writtenField<string, InputRecord>('account', TEXT, (record, out, { warn }) => {
  if (record.kind !== 'post') return warn('--count accounts passed over news, which has no accounts');
  const author = authorOf(record);
  if (author) out.text(author);
});

export const userId = writtenField('userId', ID, (post, out) => {
  const id = post.utf8?.('userId');
  if (id ? id.end > id.start : post.userId) writeId(post, 'userId', out);
});

/** Returns false if the post has none. */
export function writeFoldedUserId(post: Post, out: ColumnWriter): boolean {
  const id = inLowerCase(post.utf8?.('userId'));
  if (id && out.asciiId(id)) return true;
  if (post.userId) out.text(ID.encode(post.userId.toLowerCase()));
  return post.userId !== '';
}

/** `userId` in lower case, since a table's column of ids may hold names. */
export const foldedUserId = writtenField('folded userId', ID, writeFoldedUserId);

export const hashtag = listField('hashtag', (post) => post.hashtags);
export const mention = listField('mention', (post) => post.mentions);
export const link = listField('link', (post) => post.links);
export const domain = listField('domain', (post) => post.links.map(domainOf));

/** Only a retweet that says whose post it repeats has these. */
export const original = {
  id: ofOriginal('retweetedId', ID),
  userId: ofOriginal('retweetedUserId', ID),
  handle: ofOriginal('retweetedHandle', TEXT),
  text: ofOriginal('retweetedText', TEXT),
};
