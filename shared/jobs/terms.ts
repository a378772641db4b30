import { type Field, writtenField } from '../engine/field.ts';
import { totalOf } from '../engine/question.ts';
import { NUMBER, TEXT } from '../engine/value-types.ts';
import type { Post } from '../records.ts';
import { termFinder } from '../selection/terms.ts';
import { languageGroup } from './fields/posts.ts';
import type { Job, JobQuestion } from './job.ts';
import type { JobOptions } from './options.ts';
import { overTime } from './over-time.ts';

export type TermRow = { language: string; period: string; term: string; count: number; posts: number; share: number };

function ask(options: JobOptions): JobQuestion {
  const { track: tracked = [] } = options;
  const places = tracked.map((_, place) => NUMBER.encode(place));
  const finders = tracked.map((term) => termFinder([term]));
  // A term is kept as its place in the list, so that rows come in the order given.
  const term: Field<number> = {
    itemsOf: 'tracked terms',
    ...writtenField('term', { ...NUMBER, show: (place) => tracked[place]! }, (_post, out) => {
      for (const place of places) out.text(place);
    }),
  };
  const holds: Field<string> = {
    itemsOf: 'tracked terms',
    ...writtenField('holds the term', TEXT, (post, out, { asRead = post }) => {
      // As for `--match`, a term is looked for among the real accounts. The finders share one folding of the text.
      const { text, searchedText } = asRead as Post;
      for (const isIn of finders) out.text(isIn(text, searchedText) ? 'yes' : '');
    }),
  };
  const { period, step } = overTime(options, [holds], (keys) => {
    const [count, posts] = [totalOf(keys.filter((key) => key.value(holds))), totalOf(keys)];
    return { count, posts, share: posts && Number((count / posts).toFixed(4)) };
  });
  return {
    group: { language: languageGroup(options), period, term },
    key: { holds },
    step,
    hasOwnPeriods: true,
    hasOwnCount: true,
  };
}

export const terms: Job = {
  name: 'terms',
  title: 'Tracked terms',
  description: 'how many posts hold each term of --track, in each period',
  shown: { place: 11, chart: 'shares' },
  columns: ['language', 'period', 'term', 'count', 'posts', 'share'],
  types: { posts: 'integer', share: 'real' },
  reads: ['post'],
  broughtBy: 'track',
  ask,
};
