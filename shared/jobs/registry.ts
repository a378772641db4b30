import { type BigramRow, bigrams } from './bigrams.ts';
import { type EntityByTopicRow, type EntityRow, entities, entitiesByTopic } from './entities.ts';
import { type FilterRow, filter } from './filter.ts';
import { type HashtagRow, hashtags } from './hashtags.ts';
import type { Job } from './job.ts';
import { type LanguageRow, languages } from './languages.ts';
import { type RetweetRow, retweets } from './retweets.ts';
import { type TopicRow, topics } from './topics.ts';
import { type UserRow, users } from './users.ts';

/** Every job, in the order of the results. */
export const JOBS = [
  filter,
  bigrams,
  retweets,
  hashtags,
  users,
  languages,
  topics,
  entities,
  entitiesByTopic,
] as readonly Job[];

/** The rows of each job that ran. */
export interface Results {
  filter?: FilterRow[];
  bigrams?: BigramRow[];
  retweets?: RetweetRow[];
  hashtags?: HashtagRow[];
  users?: UserRow[];
  languages?: LanguageRow[];
  topics?: TopicRow[];
  entities?: EntityRow[];
  entitiesByTopic?: EntityByTopicRow[];
}
