import { MAX_ARTICLE_BYTES } from '../bytes/limits.ts';
import { type Field, type FieldContext, writtenField } from '../engine/field.ts';
import { totalOf } from '../engine/question.ts';
import { NUMBER, TEXT, TEXT_LIST, type ValueType } from '../engine/value-types.ts';
import { InputError, messageOf, UsageError } from '../errors.ts';
import type { Article, Post, TextDocument } from '../records.ts';
import { MIB } from '../text/quantities.ts';
import { type DictionaryEntry, parseDictionary } from './entities/dictionary.ts';
import { type EntityFinder, entityFinder, type Findings } from './entities/finder.ts';
import { voteWeight, winnerOf } from './entities/kind-vote.ts';
import type { Kind, Mention } from './entities/mention.ts';
import starterDictionary from './entities/starter-dictionary.json' with { type: 'json' };
import type { Job } from './job.ts';
import type { JobOptions } from './options.ts';

export type EntityRow = { entity: string; category: string; topics: string[]; count: number };
export type EntityByKindRow = { kind: Kind; entity: string; count: number };
export type EntityByTopicRow = { topic: string; entity: string; category: string; count: number };

type Prose = Article | TextDocument | Post;
type Prepared = DictionaryEntry[] | undefined;

/** Finds the entities of one record after another, and keeps the latest for the other rankings. */
class RecordFinder {
  private find: EntityFinder | undefined;
  private text = '';
  private found: Findings = { mentions: [] };

  constructor(
    private readonly dictionary: readonly DictionaryEntry[],
    private readonly options: JobOptions,
  ) {}

  in(record: Prose): Findings {
    // The line break keeps a title's last name apart from a description's first.
    const text = record.kind === 'article' ? `${record.title}\n${record.description}` : record.text;
    if (text === this.text) return this.found;
    // Formats refuse a longer article or line themselves, and say where it is. A post may be longer.
    if (text.length > MAX_ARTICLE_BYTES)
      throw new InputError(`holds a text longer than the limit of ${MAX_ARTICLE_BYTES / MIB} MiB for the entities job`);
    // Built only now, since a run over posts alone selects this job and never uses it.
    this.find ??= entityFinder(this.dictionary, this.options);
    this.text = text;
    this.found = this.find(text);
    return this.found;
  }
}

/** Each task has one finder, which all the fields share. */
const finders = new WeakMap<FieldContext, RecordFinder>();

/** Makes the fields that have a value for each item that `itemsIn` gives of an entity's mention. */
function itemFields<Item>(
  list: string,
  { heuristic, knownOnly, count }: JobOptions,
  itemsIn: (mention: Mention) => Item[],
) {
  return <Value>(
    name: string,
    type: ValueType<Value>,
    valueIn: (item: Item) => Value,
    warns = false,
  ): Field<Value> => ({
    itemsOf: list,
    ...writtenField<Value, Prose>(`${name} of ${list}`, type, (record, out, context) => {
      const dictionary = (context.prepared.entities as Prepared) ?? starterDictionary;
      const finder = finders.get(context) ?? new RecordFinder(dictionary, { heuristic, knownOnly });
      finders.set(context, finder);
      const { mentions, warning } = finder.in(record);
      if (warning && warns) context.warn(warning);
      // A name's mentions differ in their votes, so the engine would not take them for one key.
      const counted =
        count && count !== 'accounts'
          ? new Map(
              mentions.toSorted((a, b) => a.weight - b.weight).map((mention) => [mention.entity.label, mention]),
            ).values()
          : mentions;
      for (const mention of counted) for (const item of itemsIn(mention)) out.text(type.encode(valueIn(item)));
    }),
  });
}

const readsProse = {
  reads: ['article', 'document', 'post'],
  readsByDefault: () => ['article', 'document'] as const,
} as const;

export const entities: Job = {
  name: 'entities',
  title: 'Entities',
  description: 'the people, places and organisations that news and text name',
  shown: {
    place: 62,
    unit: 'mentions',
    choice: 'cat',
    isAside: true,
    about:
      'The same names once more, under the categories of the dictionary. A name that is not in the dictionary is OTHER here, whatever kind was inferred for it above.',
  },
  columns: ['entity', 'category', 'topics', 'count'],
  types: { topics: 'texts' },
  ...readsProse,
  async prepare({ dictionary }, loadText) {
    if (!dictionary) return undefined;
    const text = await loadText(dictionary).catch((cause) => {
      throw new UsageError(`cannot read the dictionary: ${messageOf(cause)}`, { cause });
    });
    return parseDictionary(text, dictionary);
  },
  ask(options) {
    const ofEntity = itemFields('entities', options, ({ entity }) => [entity]);
    return {
      group: { category: ofEntity('category', TEXT, ({ category }) => category, true) },
      key: {
        entity: ofEntity('label', TEXT, ({ label }) => label),
        topics: ofEntity('topics', TEXT_LIST, ({ topics }) => [...topics]),
      },
    };
  },
};

export const entitiesByKind: Job = {
  name: 'entitiesByKind',
  title: 'Entities by kind',
  description: 'the same entities as people, places and organisations; kinds outside the dictionary are inferred',
  shown: {
    place: 60,
    choice: 'kind',
    unit: 'mentions',
    groupOrder: ['PERSON', 'LOCATION', 'ORGANIZATION', 'OTHER'],
    caveat: 'The kinds of names outside the dictionary are inferred.',
  },
  columns: ['kind', 'entity', 'count'],
  companionOf: entities.name,
  ...readsProse,
  ask(options) {
    const ofMention = itemFields('mentions', options, (mention) => [mention]);
    const [kind, weight] = [ofMention('kind', TEXT, ({ kind }) => kind), ofMention('weight', NUMBER, voteWeight)];
    return {
      group: { kind },
      key: { entity: ofMention('label', TEXT, ({ entity }) => entity.label), weight },
      takesWeights: true,
      step: {
        across: [kind, weight],
        rows(keys, emit) {
          const votes = keys.map((key) => ({ kind: key.value(kind), weight: key.count * key.value(weight) }));
          emit(keys[0]!, totalOf(keys), undefined, [kind, winnerOf(votes)]);
        },
      },
    };
  },
};

export const entitiesByTopic: Job = {
  name: 'entitiesByTopic',
  title: 'Entities by topic',
  description: 'the same entities, ranked within each topic of the dictionary',
  shown: {
    place: 63,
    unit: 'mentions',
    choice: 'topic',
    isAside: true,
    about: 'The same names once more, under each topic that the dictionary gives them.',
  },
  companionOf: entities.name,
  ...readsProse,
  ask(options) {
    const ofTopic = itemFields('topics', options, ({ entity }) => entity.topics.map((topic) => ({ topic, entity })));
    return {
      group: { topic: ofTopic('topic', TEXT, ({ topic }) => topic) },
      key: {
        entity: ofTopic('label', TEXT, ({ entity }) => entity.label),
        category: ofTopic('category', TEXT, ({ entity }) => entity.category),
      },
    };
  },
};
