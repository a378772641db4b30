import { textOf } from '../columns/values.ts';
import { computed, type Exporter, type Paths } from './exporter.ts';

/** minet writes a quoted tweet into the text, as `« handle: words — link »`. Only the link was the author's. */
const QUOTED_TWEET = /« \w+: [^«]*? — (https:\/\/(?:twitter|x)\.com\/\S+) »/g;

/** Its lists name each hashtag and mention only once, so the text is used. Gazouilloire writes the same columns. */
export const minetTweets: Exporter = {
  name: 'minet (tweets)',
  marks: ['timestamp_utc', 'user_screen_name', 'text'],
  fields: {
    id: 'id',
    text: computed(['text'], (text) => textOf(text).replace(QUOTED_TWEET, '$1')),
    userId: 'user_id',
    handle: 'user_screen_name',
    userName: 'user_name',
    followers: 'user_followers',
    language: 'lang',
    time: 'timestamp_utc',
    links: 'links',
    retweetedId: 'retweeted_id',
    retweetedUserId: 'retweeted_user_id',
    retweetedHandle: 'retweeted_user',
  },
};

/** rtweet writes an `x` before each id, so that spreadsheets leave its digits alone. */
function withoutX(paths: Paths) {
  return computed([paths], (id) => (typeof id === 'string' ? id.replace(/^x(?=\d+$)/, '') : id));
}

export const rtweet: Exporter = {
  name: 'rtweet',
  marks: ['status_id', 'screen_name', 'text'],
  fields: {
    id: withoutX('status_id'),
    text: 'text',
    userId: withoutX('user_id'),
    handle: 'screen_name',
    userName: 'name',
    followers: 'followers_count',
    language: 'lang',
    time: 'created_at',
    hashtags: 'hashtags',
    mentions: 'mentions_screen_name',
    links: 'urls_expanded_url',
    isRetweet: 'is_retweet',
    retweetedId: withoutX('retweet_status_id'),
    retweetedUserId: withoutX('retweet_user_id'),
    retweetedHandle: 'retweet_screen_name',
    retweetedText: 'retweet_text',
  },
};

/** The columns about a source tweet are filled for a quote too. */
function ifRetweeted(path: Paths) {
  return computed(['sourcetweet_type', path], (type, value) => (type === 'retweeted' ? value : ''));
}

/** The table that `bind_tweets` makes in its tidy format. The folder's own files are read as API v2. */
export const tidyAcademicTwitter: Exporter = {
  name: 'academictwitteR',
  marks: ['tweet_id', 'user_username', 'author_id', 'text'],
  fields: {
    id: 'tweet_id',
    text: 'text',
    userId: 'author_id',
    handle: 'user_username',
    userName: 'user_name',
    followers: 'user_followers_count',
    language: 'lang',
    time: 'created_at',
    retweetedId: ifRetweeted('sourcetweet_id'),
    retweetedUserId: ifRetweeted('sourcetweet_author_id'),
    retweetedText: ifRetweeted('sourcetweet_text'),
  },
};

/** 4CAT gives the posts of every platform these columns. Its `timestamp` is in the server's time zone. */
export const fourCat: Exporter = {
  name: '4CAT',
  marks: ['thread_id', 'body', 'author'],
  fields: {
    id: 'id',
    text: computed(['subject', 'body'], (subject, body) => [subject, body].map(textOf).filter(Boolean).join('\n\n')),
    userId: 'author_id',
    handle: 'author',
    userName: 'author_fullname author_full',
    followers: 'author_followers',
    language: 'language_guess',
    time: 'unix_timestamp timestamp',
    links: 'urls',
    isRetweet: 'is_retweet',
    retweetedId: 'retweeted_tweet_id',
    retweetedHandle: 'retweeted_user',
  },
};

export const dmiTcat: Exporter = {
  name: 'DMI-TCAT',
  marks: ['from_user_name', 'text', 'from_user_realname from_user_followercount from_user_tweetcount filter_level'],
  fields: {
    id: 'id',
    text: 'text',
    userId: 'from_user_id',
    handle: 'from_user_name',
    userName: 'from_user_realname',
    followers: 'from_user_followercount',
    language: 'lang',
    time: 'created_at time',
    links: 'urls_expanded',
  },
};
