import { messageOf, UsageError } from '../errors.ts';
import type { Article, Post, TextDocument } from '../records.ts';
import { type DictionaryEntry, type Entity, parseDictionary } from './entities/dictionary.ts';
import { type EntityFinder, entityFinder } from './entities/finder.ts';
import starterDictionary from './entities/starter-dictionary.json' with { type: 'json' };
import type { Job } from './job.ts';
import type { JobOptions } from './options.ts';

export type EntityRow = { entity: string; category: string; topics: string[]; count: number };
export type EntityByTopicRow = { topic: string; entity: string; category: string; count: number };

type Prose = Article | TextDocument | Post;
type Prepared = DictionaryEntry[] | undefined;

/** Finds the entities of one record after another, and keeps the latest for the second ranking. */
class Mentions {
  private find: EntityFinder | undefined;
  private text = '';
  private found: Entity[] = [];

  constructor(
    private readonly dictionary: readonly DictionaryEntry[],
    private readonly options: JobOptions,
  ) {}

  in(record: Prose): readonly Entity[] {
    // The line break keeps a title's last name apart from a description's first.
    const text = record.kind === 'article' ? `${record.title}\n${record.description}` : record.text;
    if (text === this.text) return this.found;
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

export const entities: Job<Prose, EntityRow, Prepared, Mentions> = {
  name: 'entities',
  title: 'Entities',
  description: 'the people, places and organisations that news and text name',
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
  start: (options, dictionary) => new Mentions(dictionary ?? starterDictionary, options),
  counter(_options, mentions) {
    return (tally, record) => {
      for (const { category, label, topics } of mentions.in(record)) tally.add([category, label, ...topics]);
    };
  },
  row: ({ key: [category = '', entity = '', ...topics], count }) => ({ entity, category, topics, count }),
};

export const entitiesByTopic: Job<Prose, EntityByTopicRow, void, Mentions> = {
  name: 'entitiesByTopic',
  title: 'Entities by topic',
  description: 'the same entities, ranked within each topic of the dictionary',
  columns: ['topic', 'entity', 'category', 'count'],
  groupColumn: 'topic',
  companionOf: entities.name,
  ...readsProse,
  counter(_options, mentions) {
    return (tally, record) => {
      for (const { category, label, topics } of mentions.in(record)) {
        for (const topic of topics) tally.add([topic, label, category]);
      }
    };
  },
  row: ({ key: [topic = '', entity = '', category = ''], count }) => ({ topic, entity, category, count }),
};
