// The pages and documents in which tools wrap their records.
import { expect, it } from 'vitest';
import { ACTIVITIES, COMMENT, COMMENT_THREAD, MESSAGES, POST_VIEW, SUBMISSION } from './other-samples.ts';
import { readExport } from './reading.ts';
import { json } from './saving.ts';
import { ID, RETWEET_ID } from './story.ts';
import { webTweets } from './twitter-samples.ts';

const view = (name) => ({ ...POST_VIEW, uri: name });
const entry = (result) => ({ content: { itemContent: { tweet_results: { result } } } });
const [tweet, retweet] = webTweets();
const quoting = { ...tweet, quoted_status_result: { result: { ...tweet, rest_id: '5' } } };
const chat = { name: 'Bay watch', type: 'public_supergroup', id: 7, messages: MESSAGES };
const listing = (...records) => ({
  kind: 'Listing',
  data: { children: records.map((data) => ({ kind: 't1', data })) },
});

const DOCUMENTS = [
  [
    "a page of X's web site, without the tweets that are quoted",
    {
      data: {
        search: {
          timeline: {
            instructions: [
              { entries: [entry(quoting), { content: { cursorType: 'Bottom' } }, entry({ tweet: retweet })] },
            ],
          },
        },
      },
    },
    [ID, RETWEET_ID],
  ],
  ["Bluesky's search results", { posts: [view('a'), view('b')], cursor: '2' }, ['a', 'b']],
  [
    'a Bluesky feed, without the posts that are replied to',
    { feed: [{ post: view('a'), reply: { root: view('x'), parent: view('x') } }, { post: view('b') }] },
    ['a', 'b'],
  ],
  [
    'a Bluesky thread',
    {
      thread: {
        post: view('b'),
        parent: { post: view('a') },
        replies: [{ post: view('c'), replies: [{ post: view('d') }] }],
      },
    },
    ['b', 'a', 'c', 'd'],
  ],
  [
    "Mastodon's outbox",
    {
      '@context': 'https://www.w3.org/ns/activitystreams',
      id: 'outbox.json',
      type: 'OrderedCollection',
      totalItems: 2,
      orderedItems: ACTIVITIES,
    },
    [ACTIVITIES[0].object.id, ACTIVITIES[1].id],
  ],
  ['a Telegram chat', chat, ['1', '2']],
  [
    'a whole Telegram account',
    { about: 'Your data from Telegram', chats: { about: 'Your chats', list: [chat, chat] } },
    ['1', '2', '1', '2'],
  ],
  [
    "a page of YouTube's comments, with their replies",
    {
      items: [{ ...COMMENT_THREAD, replies: { comments: [{ ...COMMENT_THREAD.snippet.topLevelComment, id: 'r1' }] } }],
    },
    [ID, 'r1'],
  ],
  [
    "a thread from Reddit's API",
    [listing(SUBMISSION), listing({ ...COMMENT, replies: listing({ ...COMMENT, id: 'c2' }) })],
    ['a1', 'c1', 'c2'],
  ],
];

it.each(DOCUMENTS)('reads %s', async (_, document, ids) => {
  for (const indent of [undefined, 2]) {
    const { posts, skips } = await readExport('a.json', json(document, indent));
    expect(posts.map(({ id }) => id)).toEqual(ids);
    expect(skips).toEqual([]);
  }
});

it.each(DOCUMENTS.filter(([name]) => /Telegram|outbox/.test(name)))('does not hold %s whole', async (_, document) => {
  const { offsets } = await readExport('a.json', json(document));
  // The posts of a record that is parsed whole all have its offset.
  expect(new Set(offsets).size).toBe(offsets.length);
});

it("takes a Mastodon post's language from its outbox", async () => {
  expect((await readExport('outbox.json', json({ orderedItems: ACTIVITIES }))).posts[0].language).toBe('en');
});

it("takes Telegram's service messages as notices", async () => {
  const joined = { id: 3, type: 'service', actor_id: 'user1', action: 'join_group_by_link', text: '' };
  const { posts, skips } = await readExport('result.json', json({ ...chat, messages: [...MESSAGES, joined] }));
  expect(posts).toHaveLength(2);
  expect(skips).toMatchObject([{ kind: 'notice', reason: 'service message' }]);
});

it('reads Sentiment140, which has no header, from its first row', async () => {
  const rows = '"0","11","Mon Apr 06 22:19:45 PDT 2009","NO_QUERY","wren_ada","tide is out"\n';
  expect(await readExport('training.csv', rows.repeat(2))).toMatchObject({
    exporters: ['Sentiment140'],
    posts: Array(2).fill({
      id: '11',
      handle: 'wren_ada',
      text: 'tide is out',
      timeMs: Date.UTC(2009, 3, 7, 5, 19, 45),
    }),
  });
});
