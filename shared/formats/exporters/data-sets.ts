import { textOf } from '../columns/values.ts';
import { readsAsRetweet } from '../posts/values.ts';
import { computed, type Description, type Exporter } from './exporter.ts';

/** FiveThirtyEight's tweets of the Internet Research Agency. A retweet does not say whose tweet it repeats. */
export const iraTrolls: Exporter = {
  name: 'IRA troll tweets',
  marks: ['external_author_id', 'author', 'content'],
  dateOrder: 'mdy',
  fields: {
    id: 'tweet_id',
    text: 'content',
    // The long ids in `external_author_id` are rounded to three digits, so that several accounts share one.
    userId: computed(['alt_external_id external_author_id'], (id) => (/0{6}$|e/i.test(textOf(id)) ? '' : id)),
    handle: 'author',
    followers: 'followers',
    language: 'language',
    time: 'publish_date',
    isRetweet: 'retweet',
    links: computed(['tco1_step1', 'tco2_step1', 'tco3_step1'], (...links) => links.filter(Boolean)),
  },
};

/** The archives of state-backed accounts that Twitter published itself. */
export const informationOperations: Exporter = {
  name: "Twitter's information operations",
  marks: ['tweetid', 'tweet_text', 'tweet_time', 'user_screen_name'],
  fields: {
    id: 'tweetid',
    text: 'tweet_text',
    userId: 'userid',
    handle: 'user_screen_name',
    userName: 'user_display_name',
    followers: 'follower_count',
    language: 'tweet_language',
    time: 'tweet_time',
    links: 'urls',
    isRetweet: 'is_retweet',
    retweetedId: 'retweet_tweetid',
    retweetedUserId: 'retweet_userid',
  },
};

export const sentiment140: Exporter = {
  name: 'Sentiment140',
  marks: ['polarity target sentiment', 'query flag', 'user', 'text'],
  headerless: {
    names: ['polarity', 'id', 'date', 'query', 'user', 'text'],
    fits: ([polarity = '', id = '', date = '']) =>
      /^[024]$/.test(polarity) && /^\d+$/.test(id) && /^\w{3} \w{3} \d\d [\d:]{8} \w+ \d{4}$/.test(date),
  },
  fields: { id: 'id ids', text: 'text', handle: 'user', time: 'date' },
};

/** Takes off the `'` that keeps a spreadsheet from running a cell as a formula. */
function unguarded(path: string) {
  return computed([path], (cell) =>
    typeof cell === 'string' ? cell.replace(/^'(?='*[=+\-@＝＋－＠\t\r])/, '') : cell,
  );
}

/** What `--export` writes. */
export const tallybirdExport: Exporter = {
  name: 'Tallybird export',
  // Its `tweetId` is of any platform.
  extras: { address: 'url' },
  marks: ['tweetId', 'text', 'retweetedHandle', 'retweetedText'],
  mayBeAnonymous: true,
  isTextDecoded: true,
  retweetsHaveWholeLists: true,
  fields: {
    id: unguarded('tweetId'),
    text: unguarded('text'),
    userId: unguarded('userId'),
    handle: unguarded('handle'),
    userName: unguarded('userName'),
    followers: 'followersCount',
    language: 'language',
    time: 'time',
    hashtags: computed(['hashtags'], (list) => list || []),
    mentions: computed(['mentions'], (list) => list || []),
    links: 'links',
    isRetweet: 'isRetweet',
    retweetedId: unguarded('retweetedTweetId'),
    retweetedUserId: unguarded('retweetedUserId'),
    retweetedHandle: unguarded('retweetedHandle'),
    retweetedText: unguarded('retweetedText'),
  },
};

/** What the filter job writes. An id is empty where the source had none. */
export const tallybirdFilter: Description = {
  name: 'Tallybird filter',
  isTextDecoded: true,
  fields: {
    id: 'tweetId',
    text: 'text',
    userId: 'userId',
    userName: 'userName',
    followers: 'followersCount',
    language: 'language',
    timeMs: 'timestampMs',
    isRetweet: computed(['isRetweeted', 'text'], (flag, text) =>
      typeof flag === 'boolean' ? flag : readsAsRetweet(textOf(text)),
    ),
    retweetedId: 'retweetedTweetId',
    retweetedUserId: 'retweetedUserId',
  },
  ownJson: { needs: ['text'] },
};
