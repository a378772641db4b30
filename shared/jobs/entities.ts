import { MAX_ARTICLE_BYTES } from '../bytes/limits.ts';
import { InputError, messageOf, UsageError } from '../errors.ts';
import type { Article, Post, TextDocument } from '../records.ts';
import { MIB } from '../text/quantities.ts';
import { type DictionaryEntry, parseDictionary } from './entities/dictionary.ts';
import { type EntityFinder, entityFinder, type Findings } from './entities/finder.ts';
import { countVotes, VOTE_SUBJECT_PARTS, voteKey } from './entities/kind-vote.ts';
import type { Kind } from './entities/mention.ts';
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

const readsProse = {
  reads: ['article', 'document', 'post'],
  readsByDefault: () => ['article', 'document'] as const,
} as const;

export const entities: Job<Prose, EntityRow, Prepared, RecordFinder> = {
  name: 'entities',
  title: 'Entities',
  description: 'the people, places and organisations that news and text name',
  shown: { place: 62, unit: 'mentions' },
  columns: ['entity', 'category', 'topics', 'count'],
  groupColumn: 'category',
  ...readsProse,
  async prepare({ dictionary }, loadText) {
    if (!dictionary) return undefined;
    const text = await loadText(dictionary).catch((cause) => {
      throw new UsageError(`cannot read the dictionary: ${messageOf(cause)}`, { cause });
    });
    return parseDictionary(text, dictionary);
  },
  start: (options, dictionary) => new RecordFinder(dictionary ?? starterDictionary, options),
  counter(_options, finder, warn) {
    return (tally, record) => {
      const { mentions, warning } = finder.in(record);
      if (warning) warn(warning);
      for (const { entity } of mentions) tally.add([entity.category, entity.label, ...entity.topics]);
    };
  },
  row: ({ key: [category = '', entity = '', ...topics], count }) => ({ entity, category, topics, count }),
};

export const entitiesByKind: Job<Prose, EntityByKindRow, void, RecordFinder> = {
  name: 'entitiesByKind',
  title: 'Entities by kind',
  description: 'the same entities as people, places and organisations; kinds outside the dictionary are inferred',
  shown: {
    place: 60,
    unit: 'mentions',
    groupOrder: ['PERSON', 'LOCATION', 'ORGANIZATION', 'OTHER'],
    caveat: 'The kinds of names outside the dictionary are inferred.',
  },
  columns: ['kind', 'entity', 'count'],
  groupColumn: 'kind',
  companionOf: entities.name,
  ...readsProse,
  counter(_options, finder) {
    return (tally, record) => {
      for (const mention of finder.in(record).mentions) tally.add(voteKey(mention));
    };
  },
  reduce: { keyParts: VOTE_SUBJECT_PARTS, fold: countVotes },
  row: ({ key: [kind, entity = ''], count }) => ({ kind: kind as Kind, entity, count }),
};

export const entitiesByTopic: Job<Prose, EntityByTopicRow, void, RecordFinder> = {
  name: 'entitiesByTopic',
  title: 'Entities by topic',
  description: 'the same entities, ranked within each topic of the dictionary',
  shown: { place: 63, unit: 'mentions' },
  columns: ['topic', 'entity', 'category', 'count'],
  groupColumn: 'topic',
  companionOf: entities.name,
  ...readsProse,
  counter(_options, finder) {
    return (tally, record) => {
      for (const { entity } of finder.in(record).mentions) {
        for (const topic of entity.topics) tally.add([topic, entity.label, entity.category]);
      }
    };
  },
  row: ({ key: [topic = '', entity = '', category = ''], count }) => ({ topic, entity, category, count }),
};
