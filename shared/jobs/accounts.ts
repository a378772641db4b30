import { field } from '../engine/field.ts';
import { type MergedKey, type Row, totalOf } from '../engine/question.ts';
import { NUMBER } from '../engine/value-types.ts';
import { Periods } from '../selection/periods.ts';
import { formatCount, plural } from '../text/quantities.ts';
import { instantText, NO_PERIOD, time } from './fields/periods.ts';
import { commonField, foldedUserId, handle, postId, userId } from './fields/posts.ts';
import { type Job, ONLY_WHEN_ASKED } from './job.ts';
import { accountLabel, type Phrasing } from './shown.ts';

/** A time or a number that the input does not give is an empty string. */
export type AccountRow = {
  language: string;
  userId: string;
  handle: string;
  count: number;
  retweets: number;
  replies: number;
  days: number;
  first: string;
  last: string;
  followers: number | '';
  created: string;
};

const [kind, created] = [commonField('kind'), commonField(':created')];
const followers = field('followers or none', NUMBER, (post) => post.followersCount ?? -Infinity);

function figuresOf(inTimeOrder: readonly MergedKey[], days: Periods): Row {
  const latest = inTimeOrder.reduce((latest, post) => (post.isGreaterThan(latest) ? post : latest));
  const times = inTimeOrder.map((post) => post.value(time)).filter((timeMs) => timeMs !== NO_PERIOD);
  const postsOf = (wanted: string) => totalOf(inTimeOrder.filter((post) => post.value(kind) === wanted));
  return {
    userId: latest.value(userId),
    handle: latest.value(handle),
    retweets: postsOf('retweet'),
    replies: postsOf('reply'),
    days: new Set(times.map((timeMs) => days.startOf(timeMs))).size,
    first: instantText(times[0]),
    last: instantText(times.at(-1)),
    followers: Number.isFinite(latest.value(followers)) ? latest.value(followers) : '',
    created: latest.value(created),
  };
}

function activityOf(row: Readonly<Row>, { days }: Phrasing): string {
  const { retweets, replies, first, last, followers, created } = row as AccountRow;
  return [
    retweets > 0 && plural(retweets, 'retweet'),
    replies > 0 && `${formatCount(replies)} ${replies === 1 ? 'reply' : 'replies'}`,
    first && `active on ${plural(Number(row.days), 'day')}, ${days(first, last)}`,
    followers !== '' && plural(followers, 'follower'),
    created && `joined ${days(created, created)}`,
  ]
    .filter(Boolean)
    .join(' · ');
}

export const accounts: Job = {
  name: 'accounts',
  title: 'Accounts',
  description: "each author's posts, replies, active days and followers",
  needs: ['author'],
  shown: { place: 45, unit: 'posts', label: accountLabel, detail: activityOf },
  columns: [
    'language',
    'userId',
    'handle',
    'count',
    'retweets',
    'replies',
    'days',
    'first',
    'last',
    'followers',
    'created',
  ],
  types: {
    retweets: 'integer',
    replies: 'integer',
    days: 'integer',
    first: 'instant',
    last: 'instant',
    followers: 'integer',
  },
  reads: ['post'],
  readsByDefault: ONLY_WHEN_ASKED,
  ask({ timezone }) {
    const days = new Periods('day', timezone);
    return {
      key: { foldedUserId, time, kind },
      // The post with the greatest id decides what is said of the account.
      greatest: { postId, handle, followers, created, userId },
      step: {
        across: [time, kind],
        rows: (posts, emit) => emit(posts[0]!, totalOf(posts), () => figuresOf(posts, days)),
      },
    };
  },
  whyEmpty: () => 'no post names its author; if a column does, name it with --user-column',
};
