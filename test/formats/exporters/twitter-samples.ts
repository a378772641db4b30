import {
  CUT_RETWEET,
  ID,
  ISO,
  LINK,
  PLAIN_TIME,
  POST,
  RETWEET_ID,
  retweetOf,
  SECONDS,
  SHORTENED,
  TEXT,
  TWEET,
  TWITTER_TIME,
  without,
} from './story.ts';

const ADA = { id: '9001', handle: 'wren_ada', name: 'Ada Wren' };
const BO = { id: '9002', handle: 'finch_bo', name: 'Bo Finch' };
const ENTITIES = {
  hashtags: [{ text: 'Mudflat' }],
  user_mentions: [{ screen_name: 'cy_heron' }],
  urls: [{ url: 'https://t.co/a1', expanded_url: LINK }],
};
const CUT_ENTITIES = { hashtags: [], user_mentions: [{ screen_name: 'wren_ada' }], urls: [] };
const BOTH = [TWEET, retweetOf(TWEET)];
const WHOLE_RETWEET = `RT @wren_ada: ${SHORTENED}`;
/** The name stands for the user, and the text for the tweet. */
const BY_NAME = { id: SHORTENED, userId: 'wren_ada' };

/** `make` is given the id, the author, the text and, for the retweet, the original's record. */
function pair(make) {
  const original = make(ID, ADA, SHORTENED);
  return [original, make(RETWEET_ID, BO, CUT_RETWEET, original)];
}

const v1 = pair((id, user, text, original) => ({
  created_at: TWITTER_TIME,
  id: BigInt(id),
  id_str: id,
  full_text: text,
  entities: original ? CUT_ENTITIES : ENTITIES,
  user: { id: Number(user.id), id_str: user.id, screen_name: user.handle, name: user.name },
  lang: 'en',
  retweeted_status: original,
}));

const v2 = pair((id, user, text, original) => ({
  id,
  text,
  author_id: user.id,
  author: { id: user.id, username: user.handle, name: user.name },
  created_at: ISO,
  lang: 'en',
  entities: original
    ? { mentions: [{ username: 'wren_ada' }] }
    : { hashtags: [{ tag: 'Mudflat' }], mentions: [{ username: 'cy_heron' }], urls: ENTITIES.urls },
  referenced_tweets: original && [{ type: 'retweeted', ...original }],
}));

export function webTweets(holderOfHandle = 'core') {
  return pair((id, user, text, original) => ({
    __typename: 'Tweet',
    rest_id: id,
    core: {
      user_results: { result: { rest_id: user.id, [holderOfHandle]: { screen_name: user.handle, name: user.name } } },
    },
    legacy: {
      id_str: id,
      user_id_str: user.id,
      created_at: TWITTER_TIME,
      full_text: text,
      lang: 'en',
      entities: original ? CUT_ENTITIES : ENTITIES,
      retweeted_status_result: original && { result: original },
    },
  }));
}

function scraped(textKey, more = () => ({})) {
  return pair((id, user, text, original) => ({
    url: `https://twitter.com/${user.handle}/status/${id}`,
    date: '2024-06-10T08:00:00+00:00',
    [textKey]: text,
    id: BigInt(id),
    user: { username: user.handle, id: Number(user.id), displayname: user.name },
    lang: 'en',
    ...(textKey === 'content' ? { outlinks: original ? null : [LINK] } : { links: original ? null : [{ url: LINK }] }),
    retweetedTweet: original ?? null,
    mentionedUsers: [{ username: original ? 'wren_ada' : 'cy_heron' }],
    hashtags: original ? null : ['Mudflat'],
    ...more(id),
  }));
}

const twint = {
  id: BigInt(ID),
  conversation_id: ID,
  created_at: '2024-06-10 10:00:00 Mitteleuropäische Sommerzeit',
  date: '2024-06-10',
  time: '10:00:00',
  timezone: '+0200',
  user_id: 9001,
  username: 'wren_ada',
  name: 'Ada Wren',
  tweet: SHORTENED,
  language: 'en',
  urls: [LINK],
  hashtags: ['mudflat'],
  retweet: false,
  user_rt_id: '',
  retweet_id: '',
};

const QUOTE = '« cy_heron: #Terns today — https://twitter.com/cy_heron/status/5 »';

/** Each is the exporter's name, what sets the sample apart, its records, and the posts that they are. */
export const TWITTER_SAMPLES = [
  ['Twitter API v1.1', '', v1, BOTH],
  ['Twitter API v2', '', v2, BOTH],
  ['X web GraphQL', 'with the handle in legacy', webTweets('legacy'), BOTH],
  ['X web GraphQL', 'with the handle in core', webTweets(), BOTH],
  [
    'Zeeschuimer (X)',
    '',
    webTweets().map((data) => ({ item_id: data.rest_id, source_platform: 'twitter.com', data })),
    BOTH,
  ],
  ['snscrape or twscrape', 'with old keys', scraped('content'), BOTH],
  ['snscrape or twscrape', 'with new keys', scraped('rawContent'), BOTH],
  ['snscrape or twscrape', 'from twscrape', scraped('rawContent', (id) => ({ id_str: id })), BOTH],
  ['twint', '', [twint], [TWEET]],
  [
    'twint',
    'through pandas',
    [{ ...without(twint, 'time'), created_at: SECONDS * 1000, date: '2024-06-10 10:00:00' }],
    [TWEET],
  ],
  [
    'Apify (X)',
    '',
    pair((id, user, text, original) => ({
      type: 'tweet',
      id,
      twitterUrl: `https://twitter.com/${user.handle}/status/${id}`,
      text,
      createdAt: TWITTER_TIME,
      lang: 'en',
      isRetweet: original !== undefined,
      author: { userName: user.handle, id: user.id, name: user.name },
      entities: original ? CUT_ENTITIES : ENTITIES,
      retweet: original,
    })),
    BOTH,
  ],
  [
    'Bright Data',
    '',
    pair((id, user, _, original) => ({
      id,
      user_posted: user.handle,
      name: user.name,
      description: SHORTENED,
      date_posted: ISO,
      external_url: LINK,
      biography: 'Counts the birds of the bay on every day of the year',
      is_repost: original !== undefined,
      user_id: user.id,
      timestamp: '2025-01-01T00:00:00.000Z',
    })),
    [without(TWEET, 'language'), { id: RETWEET_ID, isRetweet: true }],
  ],
  [
    'twarc-csv',
    '',
    pair((id, user, _, original) => ({
      id,
      'referenced_tweets.retweeted.id': original?.id,
      author_id: user.id,
      retweeted_user_id: original?.author_id,
      retweeted_username: original?.['author.username'],
      created_at: ISO,
      text: SHORTENED.replace('\n', '\\n'),
      lang: 'en',
      'entities.hashtags': '["#Mudflat"]',
      'entities.mentions': '["@cy_heron"]',
      'entities.urls': `["${LINK}", "pic.twitter.com/b2"]`,
      'author.username': user.handle,
      '__twarc.version': '2.14.0',
    })),
    BOTH,
  ],
  [
    'academictwitteR',
    'as a tidy table',
    pair((id, user, text, original) => ({
      tweet_id: id,
      user_username: user.handle,
      text,
      lang: 'en',
      created_at: ISO,
      author_id: user.id,
      user_name: user.name,
      sourcetweet_type: original ? 'retweeted' : 'quoted',
      sourcetweet_id: original?.tweet_id ?? '5',
      sourcetweet_text: original?.text ?? 'Terns today',
      sourcetweet_author_id: original?.author_id ?? '9003',
    })),
    BOTH.map((post) => without(post, 'links')),
  ],
  [
    'minet (tweets)',
    '',
    pair((id, user, _, original) => ({
      id,
      timestamp_utc: SECONDS,
      local_time: '2024-06-10T10:00:00',
      user_screen_name: user.handle,
      text: `${original ? WHOLE_RETWEET : SHORTENED} ${QUOTE}`,
      lang: 'en',
      user_id: user.id,
      retweeted_id: original?.id,
      retweeted_user: original?.user_screen_name,
      retweeted_user_id: original?.user_id,
      links: LINK,
    })),
    [{ ...TWEET, text: `${SHORTENED} https://twitter.com/cy_heron/status/5` }].flatMap((post) => [
      post,
      retweetOf(post),
    ]),
  ],
  [
    'rtweet',
    '',
    pair((id, user, _, original) => ({
      user_id: `x${user.id}`,
      status_id: `x${id}`,
      created_at: PLAIN_TIME,
      screen_name: user.handle,
      text: SHORTENED,
      is_retweet: original ? 'TRUE' : 'FALSE',
      hashtags: original ? 'NA' : 'Mudflat',
      urls_expanded_url: LINK,
      mentions_screen_name: original ? 'wren_ada cy_heron' : 'cy_heron',
      lang: 'en',
      retweet_status_id: original?.status_id ?? 'NA',
      retweet_text: original?.text ?? 'NA',
      retweet_user_id: original?.user_id ?? 'NA',
      retweet_screen_name: original?.screen_name ?? 'NA',
    })),
    BOTH,
  ],
  [
    '4CAT',
    '',
    pair((id, user, _, original) => ({
      id,
      thread_id: id,
      timestamp: '2024-06-10 10:00:00',
      unix_timestamp: SECONDS,
      body: original ? WHOLE_RETWEET : SHORTENED,
      author: user.handle,
      author_id: user.id,
      language_guess: 'en',
      is_retweet: original ? 'yes' : 'no',
      retweeted_user: original?.author,
      urls: LINK,
    })),
    [TWEET, retweetOf(TWEET, BY_NAME)],
  ],
  [
    'DMI-TCAT',
    '',
    pair((id, user, _, original) => ({
      id,
      time: SECONDS,
      created_at: PLAIN_TIME,
      from_user_name: user.handle,
      text: original ? WHOLE_RETWEET : SHORTENED,
      filter_level: 'low',
      lang: 'en',
      from_user_id: user.id,
      from_user_realname: user.name,
      urls_expanded: LINK,
    })),
    [TWEET, retweetOf(TWEET, BY_NAME)],
  ],
  [
    'IRA troll tweets',
    '',
    pair((id, user, _, original) => ({
      external_author_id: '906000000000000000',
      author: user.handle,
      content: SHORTENED,
      language: original ? 'Italian' : 'English',
      publish_date: '6/10/2024 8:00',
      retweet: original ? 1 : 0,
      alt_external_id: user.id,
      tweet_id: id,
      tco1_step1: LINK,
    })),
    [TWEET, { userId: '9002', language: 'it', isRetweet: true }],
  ],
  [
    "Twitter's information operations",
    '',
    pair((id, user, _, original) => ({
      tweetid: id,
      userid: user.id,
      user_screen_name: user.handle,
      tweet_language: 'en',
      tweet_text: original ? WHOLE_RETWEET : SHORTENED,
      tweet_time: '2024-06-10 08:00',
      is_retweet: original !== undefined,
      retweet_userid: original?.userid,
      retweet_tweetid: original?.tweetid,
      urls: `[${LINK}]`,
    })),
    BOTH,
  ],
  [
    'Sentiment140',
    'with a header',
    [{ target: 4, ids: ID, date: 'Mon Jun 10 01:00:00 PDT 2024', flag: 'NO_QUERY', user: 'wren_ada', text: TEXT }],
    [{ ...POST, id: ID, handle: 'wren_ada' }],
  ],
];
