import { ID, ISO, LINK, POST, SECONDS, TEXT, without } from './story.ts';

const SKY_TEXT = 'Tide is out\n#Mudflat walk with @cy.example.org example.org/ti…';
const SKY_ADA = { did: 'did:plc:ada', handle: 'ada.example.org', displayName: 'Ada Wren' };
const SKY_BO = { did: 'did:plc:bo', handle: 'bo.example.org' };
const URI = 'at://did:plc:ada/app.bsky.feed.post/3k1';

function facet(shown, kind, feature) {
  const byteStart = SKY_TEXT.indexOf(shown);
  const index = { byteStart, byteEnd: byteStart + Buffer.byteLength(shown) };
  return { index, features: [{ $type: `app.bsky.richtext.facet#${kind}`, ...feature }] };
}

const SKY_RECORD = {
  $type: 'app.bsky.feed.post',
  text: SKY_TEXT,
  createdAt: ISO,
  langs: ['en-GB'],
  facets: [
    facet('#Mudflat', 'tag', { tag: 'Mudflat' }),
    facet('@cy.example.org', 'mention', { did: 'did:plc:cy' }),
    facet('example.org/ti…', 'link', { uri: LINK }),
  ],
};
export const POST_VIEW = { uri: URI, cid: 'bafy1', author: SKY_ADA, record: SKY_RECORD };
const SKEET = {
  ...POST,
  id: URI,
  text: SKY_TEXT,
  userId: SKY_ADA.did,
  handle: SKY_ADA.handle,
  language: 'en',
  mentions: ['cy.example.org'],
};
const REPOST = {
  userId: SKY_BO.did,
  handle: SKY_BO.handle,
  hashtags: ['mudflat'],
  isRetweet: true,
  retweeted: { id: URI, userId: SKY_ADA.did, handle: SKY_ADA.handle, text: SKY_TEXT },
};
const MINET_SKEET = {
  uri: URI,
  timestamp_utc: SECONDS,
  user_did: SKY_ADA.did,
  user_handle: SKY_ADA.handle,
  text: `${SKY_TEXT} « @cy.example.org: #Terns today »`,
  original_text: SKY_TEXT,
  user_langs: 'en|es',
  links: LINK,
  mentioned_user_handles: 'cy.example.org',
};

const HTML = `<p>Tide is out<br>#<span>Mudflat</span> walk with @<span>cy_heron</span> <a href="${LINK}">${LINK}</a></p>`;
const ACTOR = 'https://social.example/users/wren_ada';
export const ACTIVITIES = [
  {
    id: `${ACTOR}/statuses/1/activity`,
    type: 'Create',
    actor: ACTOR,
    published: ISO,
    object: {
      id: `${ACTOR}/statuses/1`,
      content: HTML,
      contentMap: { en: HTML },
      tag: [
        { type: 'Hashtag', name: '#mudflat' },
        { type: 'Mention', name: '@cy_heron' },
      ],
    },
  },
  {
    id: `${ACTOR}/statuses/2/activity`,
    type: 'Announce',
    actor: ACTOR,
    published: ISO,
    cc: ['https://far.example/users/bo', `${ACTOR}/followers`],
    object: 'https://far.example/users/bo/statuses/7',
  },
];

const MESSAGE = {
  type: 'message',
  date: '2024-06-10T10:00:00',
  date_unixtime: String(SECONDS),
  from: 'Ada Wren',
  from_id: 'user9001',
};
export const MESSAGES = [
  {
    id: 1,
    ...MESSAGE,
    text: [
      'Tide is out\n',
      { type: 'hashtag', text: '#Mudflat' },
      ' walk with ',
      { type: 'mention', text: '@cy_heron' },
      ' ',
      { type: 'link', text: LINK },
    ],
  },
  { id: 2, ...MESSAGE, forwarded_from: 'Bay News', text: 'Terns today' },
];

const REDDIT_TEXT = `#Mudflat walk with u/cy_heron ${LINK}`;
export const SUBMISSION = {
  id: 'a1',
  subreddit: 'birds',
  author: 'wren_ada',
  created_utc: SECONDS,
  title: 'Tide is out',
  selftext: REDDIT_TEXT,
};
export const COMMENT = {
  id: 'c1',
  subreddit: 'birds',
  author: '[deleted]',
  created_utc: String(SECONDS),
  body: 'tea &amp; terns',
};
const REDDIT_POST = { ...POST, id: 'a1', handle: 'wren_ada', text: `Tide is out\n\n${REDDIT_TEXT}` };

const VIDEO = {
  id: ID,
  desc: TEXT,
  createTime: SECONDS,
  author: { id: '9001', uniqueId: 'wren_ada', nickname: 'Ada Wren' },
  textLanguage: 'en',
  textExtra: [{ hashtagName: 'mudflat' }, { hashtagName: '', userUniqueId: 'cy_heron' }],
};
const BY_ADA = { ...POST, id: ID, userId: '9001', handle: 'wren_ada' };
const YOUTUBE_SNIPPET = {
  textDisplay: HTML,
  textOriginal: TEXT,
  authorDisplayName: '@wren_ada',
  authorChannelId: { value: '9001' },
  publishedAt: ISO,
};
export const COMMENT_THREAD = { id: ID, snippet: { topLevelComment: { id: ID, snippet: YOUTUBE_SNIPPET } } };

export const OTHER_SAMPLES = [
  ['Bluesky API', 'as post views', [POST_VIEW], [SKEET]],
  [
    'Bluesky API',
    'as the items of a feed',
    [
      { post: POST_VIEW },
      { post: POST_VIEW, reason: { $type: 'app.bsky.feed.defs#reasonRepost', by: SKY_BO, indexedAt: ISO } },
    ],
    [SKEET, REPOST],
  ],
  ['Bluesky records', '', [{ uri: URI, cid: 'bafy1', value: SKY_RECORD }], [without(SKEET, 'handle')]],
  [
    'minet (Bluesky)',
    '',
    [MINET_SKEET, { ...MINET_SKEET, repost_by_user_did: SKY_BO.did, repost_by_user_handle: SKY_BO.handle }],
    [SKEET, REPOST],
  ],
  [
    'flat Bluesky dump',
    '',
    [
      {
        text: `${TEXT} @bo.example.org.`,
        created_at: ISO,
        author: 'did:plc:ada',
        uri: URI,
        has_images: false,
        reply_to: null,
      },
    ],
    [{ ...without(POST, 'text'), id: URI, userId: SKY_ADA.did, mentions: ['cy_heron', 'bo.example.org'] }],
  ],
  [
    'Mastodon API',
    '',
    [
      {
        id: ID,
        created_at: ISO,
        language: 'en',
        content: HTML,
        account: { id: '9001', acct: 'wren_ada' },
        tags: [{ name: 'mudflat' }],
        mentions: [{ acct: 'cy_heron' }],
      },
    ],
    [{ ...BY_ADA, language: 'en' }],
  ],
  [
    'Mastodon outbox',
    '',
    ACTIVITIES,
    [
      { ...POST, id: `${ACTOR}/statuses/1`, userId: ACTOR, handle: 'wren_ada' },
      { isRetweet: true, retweeted: { id: ACTIVITIES[1].object, handle: 'bo@far.example' } },
    ],
  ],
  [
    'Telegram Desktop',
    '',
    MESSAGES,
    [
      { ...POST, id: '1', userId: 'user9001', handle: 'Ada Wren' },
      { text: 'Terns today', isRetweet: true, retweeted: { handle: 'Bay News' } },
    ],
  ],
  ['Reddit', 'submissions', [SUBMISSION], [REDDIT_POST]],
  ['Reddit', 'comments', [COMMENT], [{ id: 'c1', text: 'tea & terns', userId: '', handle: '', timeMs: POST.timeMs }]],
  [
    'Reddit',
    'from PRAW',
    [{ title: 'Tide is out', score: 3, id: 'a1', author: 'wren_ada', created: SECONDS, body: REDDIT_TEXT }],
    [REDDIT_POST],
  ],
  [
    'Reddit',
    'from Apify',
    [
      {
        id: 'a1',
        username: 'wren_ada',
        title: 'Tide is out',
        communityName: 'r/birds',
        body: REDDIT_TEXT,
        createdAt: ISO,
        dataType: 'post',
      },
    ],
    [REDDIT_POST],
  ],
  ['TikTok', '', [VIDEO], [{ ...BY_ADA, language: 'en' }]],
  ['Zeeschuimer (TikTok)', '', [{ item_id: ID, source_platform: 'tiktok.com', data: VIDEO }], [BY_ADA]],
  [
    'Apify (TikTok)',
    '',
    [{ id: ID, text: TEXT, createTimeISO: ISO, authorMeta: { id: '9001', name: 'wren_ada' } }],
    [BY_ADA],
  ],
  ['YouTube comments', 'as threads', [COMMENT_THREAD], [BY_ADA]],
  ['YouTube comments', 'with only the HTML', [{ id: ID, ...without(YOUTUBE_SNIPPET, 'textOriginal') }], [BY_ADA]],
  [
    'youtube-comment-downloader',
    '',
    [
      {
        cid: ID,
        text: TEXT,
        time: '2 days ago',
        author: '@wren_ada',
        channel: '9001',
        votes: '0',
        time_parsed: SECONDS,
      },
    ],
    [BY_ADA],
  ],
  [
    'yt-dlp comments',
    '',
    [{ id: ID, text: TEXT, author_id: '9001', author: '@wren_ada', author_is_uploader: false, timestamp: SECONDS }],
    [BY_ADA],
  ],
  [
    'YouTube Data Tools',
    '',
    [{ id: ID, publishedAt: ISO, authorName: '@wren_ada', text: HTML, authorChannelId: '9001' }],
    [BY_ADA],
  ],
];
