import { describe, expect, it } from 'vitest';
import { COMMON_FIELDS } from '../../../shared/formats/columns/asked-fields.ts';
import { readInput } from '../../../shared/input/read.ts';
import { borrowed, collector } from '../../input/reading.ts';
import { jsonLines } from '../../support/files.ts';
import { retweet, tweet } from '../../support/tweets.ts';
import { commit, status, V2_PAGE } from '../made-up.ts';
import { byDuckDb } from '../parquet/written.ts';

async function eachPost(content, fields, look) {
  const found = [];
  const record = (post) => found.push(look(post));
  await readInput('input', borrowed(content), { fields }, { ...collector().sink, skipsOriginals: true, record });
  return found;
}

/** For each post, the values of each field with `|` between them. */
const valuesOf = (content, ...fields) =>
  eachPost(content, fields, (post) => fields.map((field) => post.values(field).join('|')));

const OWN = { place: { code: ' NA ', is: true, none: null }, media: [{ type: 'a' }, 'x', { type: ['b', ''] }] };
const NESTED = `select 'a b' as text, {'code': ' NA ', 'is': true, 'none': null::int} as place,
  [{'type': ['a']}, {'type': ['b', '']}] as media`;
const quoted = (value) => `"${JSON.stringify(value).replaceAll('"', '""')}"`;

describe.each([
  ['a scanned tweet', () => jsonLines([tweet(OWN)])],
  ['a tweet in a list', () => JSON.stringify({ statuses: [tweet(OWN)] })],
  ['a page of API v2', () => jsonLines([{ data: [{ ...V2_PAGE.data[0], ...OWN }] }])],
  ["an exporter's JSON", () => jsonLines([{ subreddit: 'tea', body: 'a b', ...OWN }])],
  ['unknown JSON', () => jsonLines([{ text: 'a b', ...OWN }])],
  ['CSV', () => `text,place,media\na b,${quoted(OWN.place)},${quoted(OWN.media)}\n`],
  ['Parquet', () => byDuckDb(NESTED)],
])('%s', (_, content) => {
  it('gives the values at its own paths, through lists too', async () => {
    const paths = ['place.code', '.place.is', 'media.type', 'place.none', 'place.code.x', 'Place.code', 'a..b'];
    expect(await valuesOf(await content(), ...paths)).toEqual([['NA', 'true', 'a|b', '', '', '', '']]);
  });

  it('lists its paths', async () => {
    const [names] = await eachPost(await content(), [], (post) => post.fieldNames());
    expect(names).toEqual(expect.arrayContaining(['place.code', 'media.type']));
  });
});

it('follows a path through an empty key', async () => {
  expect(await valuesOf(jsonLines([tweet({ a: { '': { b: 1 } } })]), 'a..b')).toEqual([['1']]);
});

it('keeps the digits of a long number', async () => {
  const line = JSON.stringify(tweet({ other: 0 })).replace('"other":0', '"other":{"id":9007199254740993}');
  expect(await valuesOf(line, 'other.id')).toEqual([['9007199254740993']]);
});

it('takes a name with a dot as a whole before it takes it as a path', async () => {
  expect(await valuesOf('text,a,a.b\nx y,"{""b"":1}",2\n', 'a.b')).toEqual([['2']]);
  expect(await valuesOf(jsonLines([{ subreddit: 't', body: 'x', a: { b: 1 }, 'a.b': 2 }]), 'a.b')).toEqual([['2']]);
});

it('serves more paths, and longer names, than the scanner has room for', async () => {
  const names = ['j'.repeat(65), 'k'.repeat(64), ...Array.from({ length: 300 }, (_, at) => `key${at}`)];
  const line = jsonLines([tweet(Object.fromEntries(names.map((name) => [name, name])))]);
  const [values] = await valuesOf(line, ...names, ...COMMON_FIELDS.keys());
  expect(values.slice(0, names.length)).toEqual(names);
});

it("takes no other request's path for its own", async () => {
  const line = jsonLines([tweet({ ab: 1, cd: 2 })]);
  for (const name of ['ab', 'cd', 'ef'])
    expect(await valuesOf(line, name)).toEqual([[{ ab: '1', cd: '2', ef: '' }[name]]]);
});

it('refuses a field that was not asked for', async () => {
  await expect(eachPost('text,a\nx y,1\n', [], (post) => post.values('a'))).rejects.toThrow('"a" is not among');
});

describe('the common fields', () => {
  it('of tweets', async () => {
    const source = '<a href="https://a.example">Tea &amp; Co</a>';
    const liked = tweet({ favorite_count: 5, is_quote_status: false, source });
    const reply = tweet({ in_reply_to_status_id_str: '3', in_reply_to_user_id_str: '8', quoted_status_id_str: '4' });
    const tweets = [
      liked,
      retweet(liked, { favorite_count: 0 }),
      reply,
      tweet({ is_quote_status: true, in_reply_to_user_id_str: '8' }),
    ];
    const fields = ['kind', 'app', 'likes', ':retweetedLikes', 'followers', ':repliedUserId', ':parentId'];
    expect(await valuesOf(jsonLines(tweets), ...fields)).toEqual([
      ['original', 'Tea & Co', '5', '', '3', '', ''],
      ['retweet', '', '', '5', '3', '', ''],
      ['reply', '', '', '', '3', '8', '3'],
      ['quote', '', '', '', '3', '8', ''],
    ]);
  });

  it('of API v2, Mastodon and Jetstream', async () => {
    const edited = { ...V2_PAGE.data[0], edit_history_tweet_ids: ['9', '1'], public_metrics: { like_count: 2 } };
    const records = [
      { ...edited, referenced_tweets: [{ type: 'replied_to', id: '3' }] },
      status({ uri: 'https://a.example/1', favourites_count: 0, in_reply_to_id: '2', in_reply_to_account_id: '6' }),
      commit('post', { text: 'a', reply: { parent: { uri: 'at://did:plc:ferry/p/1' } } }),
    ];
    expect(await valuesOf(jsonLines(records), 'kind', 'likes', ':identity', ':repliedUserId')).toEqual([
      ['reply', '2', '9', ''],
      ['reply', '0', 'https://a.example/1', '6'],
      ['reply', '', '', 'did:plc:ferry'],
    ]);
  });

  it("of Reddit, where a parent's id is its identity", async () => {
    const records = [
      { id: 'a', subreddit: 'tea', title: 'x', selftext: '', score: -2 },
      { id: 'a', subreddit: 'tea', body: 'y', parent_id: 't3_a' },
      { id: 't1_b', subreddit: 'tea', body: 'y' },
    ];
    expect(await valuesOf(jsonLines(records), 'kind', 'channel', 'likes', ':identity', ':parentId')).toEqual([
      ['original', 'tea', '-2', 't3_a', ''],
      ['reply', 'tea', '', 't1_a', 't3_a'],
      ['reply', 'tea', '', 't1_b', ''],
    ]);
  });

  it("of a table go by their usual names, and a dot forces the table's own", async () => {
    const csv = `text,Like Count,kind,in_reply_to_status_id,user_created_at
a b,12.0,mine,-1,2020-01-02
c d,many,,7.0,soon
e f,NA,,1.2E+17,\n`;
    expect(await valuesOf(csv, 'likes', 'kind', '.kind', ':parentId', ':created')).toEqual([
      ['12', 'original', 'mine', '', '2020-01-02T00:00:00.000Z'],
      ['', 'reply', '', '7', ''],
      ['', 'reply', '', '', ''],
    ]);
  });

  it("take the account replied to as a sign of a reply where a table lacks the parent's id", async () => {
    expect(await valuesOf('text,in_reply_to_screen_name\na b,ada\nc d,\n', 'kind')).toEqual([['reply'], ['original']]);
  });

  it('are fetched from Parquet', async () => {
    expect(await valuesOf(await byDuckDb("select 'a b' as text, 4 as likes"), 'likes')).toEqual([['4']]);
  });
});
