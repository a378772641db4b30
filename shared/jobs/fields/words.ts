import type { Column } from '../../engine/column.ts';
import { type BatchColumns, type Field, type FieldContext, writtenField } from '../../engine/field.ts';
import type { BatchMemory } from '../../engine/memory.ts';
import { TEXT } from '../../engine/value-types.ts';
import { veiled } from '../../engine/veiling.ts';
import { wordsOfText } from '../../engine/words/one-text.ts';
import { Tokeniser, type Tokens } from '../../engine/words/tokeniser.ts';
import { type Article, foundIn, type Post } from '../../records.ts';
import { articleText } from '../../selection/fields.ts';
import { UNDETERMINED } from '../../text/language.ts';
import * as Plain from '../../text/plain-codes.ts';
import type { JobOptions } from '../options.ts';
import { plainBytes, withPlain } from './plain.ts';
import { language, writeText } from './posts.ts';

type StopWords = readonly string[] | undefined;

const tokenisers = new WeakMap<BatchMemory, { tokeniser: Tokeniser; stopWords: StopWords }>();
/** By the column of their texts, so that a text is folded and cut once for all jobs. */
const cuts = new WeakMap<Column, Tokens>();

function textField(name: string, takesRetweets: boolean): Field<string> {
  const read = writtenField<string, Post | Article>(name, TEXT, (record, out) => {
    if (record.kind === 'article') out.text(articleText(record));
    else if (takesRetweets || !record.isRetweet) writeText(record, 'text', out);
  });
  return withPlain(read, plainBytes(takesRetweets ? Plain.TEXT : Plain.OWN_TEXT));
}

const [text, ownText] = [textField('text', true), textField('own text', false)];

function stopWordsIn(prepared: FieldContext['prepared']): StopWords {
  return (prepared.words ?? prepared.bigrams) as StopWords;
}

function tokeniserOf({ memory, context: { prepared } }: BatchColumns): Tokeniser {
  const stopWords = stopWordsIn(prepared);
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

/** The same as `fromText`, one record at a time, since each is needed with its real text too. */
function fromEachText(what: keyof Tokens, includeRetweets = false): Field<string> {
  const width = what === 'words' ? 1 : 2;
  return writtenField<string, Post | Article>(what, TEXT, (record, out, { prepared }) => {
    if (record.kind === 'post' && record.isRetweet && !includeRetweets) return;
    const stopWords = stopWordsIn(prepared);
    const find = (each: Post | Article) =>
      wordsOfText(each.kind === 'post' ? each.text : articleText(each), each.language ?? UNDETERMINED, stopWords, what);
    const words = foundIn(record, find, what === 'plainPairs');
    for (let at = 0; at < words.length; at += width) out.parts(words.slice(at, at + width));
  });
}

/** The words of posts, or their pairs, each of which has two parts. */
export function fromText(what: keyof Tokens, { includeRetweets, pseudonymise }: JobOptions): Field<string> {
  if (pseudonymise) return veiled(fromEachText(what, includeRetweets));
  const source = includeRetweets ? text : ownText;
  return {
    name: what,
    type: TEXT,
    needs: [source, language],
    derive: (batch) => cutOf(batch, batch.column(source))[what](),
  };
}
