import { createHash } from 'node:crypto';
import { type Field, field } from '../engine/field.ts';
import type { Columns } from '../engine/question.ts';
import { ID, TEXT } from '../engine/value-types.ts';
import type { Article, Post } from '../records.ts';
import { articleText } from '../selection/fields.ts';
import { domainOf, normaliseLinks } from '../text/links.ts';
import { keptColumns, shownField } from './fields/named.ts';
import { time } from './fields/periods.ts';
import { commonField } from './fields/posts.ts';
import type { Job, JobQuestion } from './job.ts';
import type { JobOptions } from './options.ts';
import { accountLabel } from './shown.ts';

/** It also has a column for each field of `keepFields`. */
export type SampleRow = {
  language: string;
  tweetId: string;
  userId: string;
  handle: string;
  time: string;
  text: string;
  /** With `sampleLinks`. Empty where the input does not tell it, and with pseudonyms. */
  url?: string;
};

const OWN_COLUMNS = ['language', 'tweetId', 'userId', 'handle', 'time', 'text'];
const TAKEN_COLUMNS = [...OWN_COLUMNS, 'group', 'period'];

/** An article has no author, and its link is its id. */
function asPost(record: Post | Article): Pick<Post, 'id' | 'userId' | 'handle' | 'text'> {
  return record.kind === 'post' ? record : { id: record.link, userId: '', handle: '', text: articleText(record) };
}

const postId = field<string, Post | Article>('sampled id', ID, (record) => asPost(record).id);
const [userId, handle, text] = (['userId', 'handle', 'text'] as const).map((name) =>
  field<string, Post | Article>(`sampled ${name}`, TEXT, (record) => asPost(record)[name]),
) as [Field<string>, Field<string>, Field<string>];

const url = commonField(':address');

function ask(options: JobOptions): JobQuestion {
  // The rows keep UTC, but their times are shown in the time zone, so that option has an effect.
  const { seed = 0, sample, timezone: _ } = options;
  const hash = field<string, Post | Article>('sample hash', TEXT, (record) => {
    const { id, text } = asPost(record);
    return createHash('sha256')
      .update(`${seed}:${id || text}`)
      .digest('hex');
  });
  const linked: Columns = options.sampleLinks ? { url } : {};
  const kept = keptColumns(options.keepFields, [...TAKEN_COLUMNS, ...Object.keys(linked)]);
  return {
    // Posts of different authors are different posts, also where tables give them one id.
    key: { hash, userId },
    smallest: sample,
    greatest: {
      ...{ tweetId: postId, time, handle, text, ...linked },
      ...Object.fromEntries(kept.map(([, name], index) => [`kept ${index}`, shownField(name, options)])),
    },
    more: (row) => Object.fromEntries(kept.map(([column], index) => [column, row[`kept ${index}`]!])),
    hasOwnCount: true,
    columns: [...OWN_COLUMNS, ...Object.keys(linked), ...kept.map(([column]) => column)],
  };
}

export const sample: Job = {
  name: 'sample',
  title: 'Sample',
  description: 'as many random posts or articles as --sample says',
  shown: {
    place: 46,
    quote: (row, { time }) => {
      const kept = Object.entries(row).filter(([column, value]) => !TAKEN_COLUMNS.includes(column) && value !== '');
      const facts = [time(String(row.time)), ...kept.map(([column, value]) => `${column}: ${value}`)];
      const [site = ''] = normaliseLinks([String(row.tweetId)]).map(domainOf);
      return { source: accountLabel(row) || site, count: 1, amount: facts.join(' · ') };
    },
    isReading: true,
    about: ({ seed = 0 }) =>
      `The posts with the smallest SHA-256 of "${seed}:" and their id, or their text where they have no id.`,
  },
  reads: ['post', 'article'],
  types: { time: 'instant' },
  broughtBy: 'sample',
  ask,
};
