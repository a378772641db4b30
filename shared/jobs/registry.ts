import { type AccountRow, accounts } from './accounts.ts';
import { type BigramRow, bigrams } from './bigrams.ts';
import { type ClusterRow, clusters } from './clusters.ts';
import { type CoordinationRow, coordination } from './coordination.ts';
import { type CopyRow, copies } from './copies.ts';
import {
  type EntityByKindRow,
  type EntityByTopicRow,
  type EntityRow,
  entities,
  entitiesByKind,
  entitiesByTopic,
} from './entities.ts';
import { type FilterRow, filter } from './filter.ts';
import { type HashtagRow, hashtags } from './hashtags.ts';
import type { Job } from './job.ts';
import { type LanguageRow, languages } from './languages.ts';
import { type DomainRow, domains, type LinkRow, links } from './links.ts';
import { type MentionRow, mentions } from './mentions.ts';
import { type EdgeRow, hashtagNetwork, mentionNetwork, retweetNetwork } from './networks.ts';
import { type PopularRow, popular } from './popular.ts';
import { type PostRow, posts } from './posts.ts';
import { replyNetwork } from './replies.ts';
import { type RetweetRow, retweets } from './retweets.ts';
import { type RisingRow, rising } from './rising.ts';
import { type SampleRow, sample } from './sample.ts';
import { type TermRow, terms } from './terms.ts';
import { newsTimeline, type TimelineRow, timeline } from './timeline.ts';
import { type TopicRow, topics } from './topics.ts';
import { type UserRow, users } from './users.ts';
import { type ValueRow, values } from './values.ts';
import { type WordRow, words } from './words.ts';

/** Every job, in the order of the results. */
export const JOBS = [
  filter,
  bigrams,
  retweets,
  hashtags,
  users,
  languages,
  timeline,
  newsTimeline,
  words,
  rising,
  mentions,
  domains,
  links,
  posts,
  copies,
  coordination,
  clusters,
  retweetNetwork,
  mentionNetwork,
  replyNetwork,
  hashtagNetwork,
  popular,
  accounts,
  values,
  terms,
  sample,
  topics,
  entities,
  entitiesByKind,
  entitiesByTopic,
] as readonly Job[];

/** A ranking's rows also say which `group` and, with `by`, which `period` they are of. `compare` adds its figures. */
type Ranking<Row> = (Row & { group?: string; period?: string; rest?: number; score?: number; logRatio?: number })[];

/** The rows of each job that ran. As an interface, it would not fit the results that `run` returns. */
export type Results = {
  filter?: FilterRow[];
  bigrams?: Ranking<BigramRow>;
  retweets?: Ranking<RetweetRow>;
  hashtags?: Ranking<HashtagRow>;
  users?: Ranking<UserRow>;
  languages?: Ranking<LanguageRow>;
  timeline?: Ranking<TimelineRow>;
  newsTimeline?: Ranking<TimelineRow>;
  words?: Ranking<WordRow>;
  rising?: Ranking<RisingRow>;
  mentions?: Ranking<MentionRow>;
  domains?: Ranking<DomainRow>;
  links?: Ranking<LinkRow>;
  posts?: Ranking<PostRow>;
  copies?: Ranking<CopyRow>;
  coordination?: Ranking<CoordinationRow>;
  clusters?: Ranking<ClusterRow>;
  retweetNetwork?: Ranking<EdgeRow>;
  mentionNetwork?: Ranking<EdgeRow>;
  replyNetwork?: Ranking<EdgeRow>;
  hashtagNetwork?: Ranking<EdgeRow>;
  popular?: Ranking<PopularRow>;
  accounts?: Ranking<AccountRow>;
  values?: Ranking<ValueRow>;
  terms?: Ranking<TermRow>;
  sample?: Ranking<SampleRow>;
  topics?: Ranking<TopicRow>;
  entities?: Ranking<EntityRow>;
  entitiesByKind?: Ranking<EntityByKindRow>;
  entitiesByTopic?: Ranking<EntityByTopicRow>;
};
