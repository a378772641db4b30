import { MAX_ARTICLE_BYTES } from '../bytes/limits.ts';
import { type Field, type FieldContext, type FieldReader, writtenField } from '../engine/field.ts';
import { totalOf } from '../engine/question.ts';
import { NUMBER, TEXT, TEXT_LIST, type ValueType } from '../engine/value-types.ts';
import { veiled } from '../engine/veiling.ts';
import { InputError, messageOf, UsageError } from '../errors.ts';
import { type Article, foundIn, type Post, type TextDocument } from '../records.ts';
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
  /** With pseudonyms, a post has two texts. */
  private latest: { text: string; found: Findings }[] = [];

  constructor(
    private readonly dictionary: readonly DictionaryEntry[],
    private readonly options: JobOptions,
  ) {}

  in(record: Prose): Findings {
    // The line break keeps a title's last name apart from a description's first.
    const text = record.kind === 'article' ? `${record.title}\n${record.description}` : record.text;
    const known = this.latest.find((each) => each.text === text);
    if (known) return known.found;
    // Formats refuse a longer article or line themselves, and say where it is. A post may be longer.
    if (text.length > MAX_ARTICLE_BYTES)
      throw new InputError(`holds a text longer than the limit of ${MAX_ARTICLE_BYTES / MIB} MiB for the entities job`);
    // Built only now, since a run over posts alone selects this job and never uses it.
    this.find ??= entityFinder(this.dictionary, this.options);
    const found = this.find(text);
    this.latest = [{ text, found }, ...this.latest.slice(0, 1)];
    return found;
  }
}

/** Each task has one finder, which all the fields share. */
const finders = new WeakMap<FieldContext, RecordFinder>();

/** Makes the fields that have a value for each item that `itemsIn` gives of an entity's mention. */
function itemFields<Item>(
  list: string,
  { heuristic, knownOnly, count, pseudonymise }: JobOptions,
  itemsIn: (mention: Mention) => Item[],
) {
  const itemsOfRecord = (record: Prose, context: FieldContext, warns = false) => {
    const dictionary = (context.prepared.entities as Prepared) ?? starterDictionary;
    const finder = finders.get(context) ?? new RecordFinder(dictionary, { heuristic, knownOnly });
    finders.set(context, finder);
    const { mentions, warning } = finder.in(record);
    if (warning && warns) context.warn(warning);
    if (!count || count === 'accounts') return mentions.flatMap(itemsIn);
    // A name's mentions differ in their votes, so the engine would not take them for one key.
    const byWeight = mentions.toSorted((a, b) => a.weight - b.weight);
    return [...new Map(byWeight.map((mention) => [mention.entity.label, mention])).values()].flatMap(itemsIn);
  };
  const fieldOf = <Value>(name: string, type: ValueType<Value>, read: FieldReader<Prose>): Field<Value> => ({
    itemsOf: list,
    ...writtenField(`${name} of ${list}`, type, read),
  });
  return {
    /** What is known of a name gives away no account. */
    fact: <Value>(name: string, type: ValueType<Value>, valueIn: (item: Item) => Value, warns = false) =>
      fieldOf(name, type, (record, out, context) => {
        for (const item of itemsOfRecord((context.asRead ?? record) as Prose, context, warns))
          out.text(type.encode(valueIn(item)));
      }),
    label(labelIn: (item: Item) => string) {
      const labels = fieldOf('label', TEXT, (record, out, context) => {
        for (const label of foundIn(record, (each) => itemsOfRecord(each, context).map(labelIn))) out.text(label);
      });
      return pseudonymise ? veiled(labels) : labels;
    },
  };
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
      group: { category: ofEntity.fact('category', TEXT, ({ category }) => category, true) },
      key: {
        entity: ofEntity.label(({ label }) => label),
        topics: ofEntity.fact('topics', TEXT_LIST, ({ topics }) => [...topics]),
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
    const [kind, weight] = [
      ofMention.fact('kind', TEXT, ({ kind }) => kind),
      ofMention.fact('weight', NUMBER, voteWeight),
    ];
    return {
      group: { kind },
      key: { entity: ofMention.label(({ entity }) => entity.label), weight },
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
      group: { topic: ofTopic.fact('topic', TEXT, ({ topic }) => topic) },
      key: {
        entity: ofTopic.label(({ entity }) => entity.label),
        category: ofTopic.fact('category', TEXT, ({ entity }) => entity.category),
      },
    };
  },
};
