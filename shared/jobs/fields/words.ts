import type { Column } from '../../engine/column.ts';
import { type BatchColumns, type Field, writtenField } from '../../engine/field.ts';
import type { BatchMemory } from '../../engine/memory.ts';
import { TEXT } from '../../engine/value-types.ts';
import { Tokeniser, type Tokens } from '../../engine/words/tokeniser.ts';
import type { Article, Post } from '../../records.ts';
import { articleText } from '../../selection/fields.ts';
import type { JobOptions } from '../options.ts';
import { language, writeText } from './posts.ts';

type StopWords = readonly string[] | undefined;

const tokenisers = new WeakMap<BatchMemory, { tokeniser: Tokeniser; stopWords: StopWords }>();
/** By the column of their texts, so that a text is folded and cut once for all jobs. */
const cuts = new WeakMap<Column, Tokens>();

function textField(name: string, takesRetweets: boolean): Field<string> {
  return writtenField<string, Post | Article>(name, TEXT, (record, out) => {
    if (record.kind === 'article') out.text(articleText(record));
    else if (takesRetweets || !record.isRetweet) writeText(record, 'text', out);
  });
}

const [text, ownText] = [textField('text', true), textField('own text', false)];

function tokeniserOf({ memory, context: { prepared } }: BatchColumns): Tokeniser {
  const stopWords = (prepared.words ?? prepared.bigrams) as StopWords;
  const known = tokenisers.get(memory);
  if (known && known.stopWords === stopWords) return known.tokeniser;
  // A memory outlives its task, and the next one may bring another list.
  memory.dropKept();
  const tokeniser = new Tokeniser(memory, { stopWords });
  tokenisers.set(memory, { tokeniser, stopWords });
  return tokeniser;
}

function cutOf(batch: BatchColumns, texts: Column): Tokens {
  const cut = cuts.get(texts) ?? tokeniserOf(batch).cut(texts, batch.column(language));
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
