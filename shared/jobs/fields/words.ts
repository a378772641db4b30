import type { Column } from '../../engine/column.ts';
import { type BatchColumns, type Field, writtenField } from '../../engine/field.ts';
import type { BatchMemory } from '../../engine/memory.ts';
import { TEXT } from '../../engine/value-types.ts';
import { Tokeniser, type Tokens } from '../../engine/words/tokeniser.ts';
import type { JobOptions } from '../options.ts';
import { language, writeText } from './posts.ts';

const tokenisers = new WeakMap<BatchMemory, Tokeniser>();
/** By the column of their texts, so that a text is folded and cut once for all jobs. */
const cuts = new WeakMap<Column, Tokens>();

const text = writtenField('text', TEXT, (post, out) => writeText(post, 'text', out));
const ownText = writtenField('own text', TEXT, (post, out) => {
  if (!post.isRetweet) writeText(post, 'text', out);
});

function cutOf(batch: BatchColumns, texts: Column): Tokens {
  const tokeniser = tokenisers.get(batch.memory) ?? new Tokeniser(batch.memory, {});
  const cut = cuts.get(texts) ?? tokeniser.cut(texts, batch.column(language));
  tokenisers.set(batch.memory, tokeniser);
  cuts.set(texts, cut);
  return cut;
}

/** The words of posts, or their pairs, each of which has two parts. */
export function fromText(what: keyof Tokens, { includeRetweets }: JobOptions): Field<string> {
  const source = includeRetweets ? text : ownText;
  return {
    name: what,
    type: TEXT,
    needs: [source, language],
    derive: (batch) => cutOf(batch, batch.column(source))[what](),
  };
}
