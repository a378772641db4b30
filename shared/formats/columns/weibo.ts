import { once } from '../../once.ts';
import { withoutRetweetPrefix } from '../posts/values.ts';
import type { Column, Shape } from './column.ts';
import type { Layout } from './layout.ts';
import { boundedTextOf } from './values.ts';

/** Each scraper has columns of its own, but most have one that is named so. */
const WEIBO_COLUMN = /weibo|微博|mblog|^@用户$/i;
/** Neither part of a link nor an e-mail address. `//@name:` starts the words of an earlier poster. */
const mention = once(() => /(?<=(?<!\w\/|\w(?=@[\w-]+\.\w))@)[\p{L}\p{N}_-]{1,30}/gu);
/** Pseudonyms find this much of a name by its sign. */
const latinStart = once(() => /^[\w\p{sc=Latin}]+/u);

/** Weibo's names may be in any script. Elsewhere `@東京` only says where its writer is, so the text cannot decide. */
export function findWeiboMentions<R>(layout: Layout<R>, shape: Shape<R>): void {
  const { text } = layout;
  if (!text || layout.mentions || !shape.list().some(({ name }) => WEIBO_COLUMN.test(name))) return;
  const namesAs = (form: (name: string) => string): Column<R> => ({
    name: text.name,
    cellPaths: text.cellPaths,
    read: (record) => (withoutRetweetPrefix(boundedTextOf(text.read(record))).match(mention()) ?? []).map(form),
  });
  layout.mentions = layout.retweetedMentions = namesAs((name) => name);
  layout.spelledNames = namesAs((name) => name.replace(latinStart(), ''));
}
