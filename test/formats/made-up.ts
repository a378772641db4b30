/** A made-up Mastodon status. */
export function status({ id = '11', user = '5', acct = 'harbour@social.example', tags = [], ...rest } = {}) {
  return {
    id,
    created_at: '2024-05-11T20:00:00.000Z',
    language: 'en',
    content: '<p>hello world</p>',
    reblog: null,
    account: { id: user, acct, display_name: 'Harbour Radio', followers_count: 40 },
    tags: tags.map((name) => ({ name })),
    ...rest,
  };
}

/** A made-up Jetstream event. */
export function commit(collection, record, operation = 'create') {
  return {
    did: 'did:plc:harbour',
    time_us: 1_715_457_600_123_456,
    kind: 'commit',
    commit: { operation, collection: `app.bsky.feed.${collection}`, rkey: '3k', record },
  };
}

/** A made-up page of API v2, with an original and a retweet. */
export const V2_PAGE = {
  data: [
    {
      id: '1',
      author_id: '7',
      lang: 'en',
      created_at: '2024-05-11T20:00:00.000Z',
      text: 'tea &amp; ma…',
      entities: {},
      note_tweet: { text: 'tea &amp; maps #Library', entities: { hashtags: [{ tag: 'Library' }] } },
    },
    { id: '2', author_id: '7', text: 'RT @ferry: last…', referenced_tweets: [{ type: 'retweeted', id: '3' }] },
  ],
  includes: {
    users: [
      { id: '7', username: 'library', name: 'Valley Library', public_metrics: { followers_count: 9 } },
      { id: '8', username: 'ferry' },
    ],
    tweets: [{ id: '3', author_id: '8', text: 'last boat #Night', entities: { hashtags: [{ tag: 'Night' }] } }],
  },
};
