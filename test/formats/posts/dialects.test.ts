import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { filter } from '../../../shared/jobs/filter.ts';
import { LineBytes } from '../../../shared/jobs/line-bytes.ts';
import { zip } from '../../bytes/packing.ts';
import { read } from '../../input/reading.ts';
import { jsonLines } from '../../support/files.ts';
import { retweet, tweet } from '../../support/tweets.ts';
import { readExport } from '../exporters/reading.ts';
import { commit, status, V2_PAGE } from '../made-up.ts';

const readAll = (records, options) => read(jsonLines(records), options);
const ARCHIVED = {
  id_str: '1741468498042270064',
  full_text: 'RT @ferry: tea &amp; #Maps',
  lang: 'es',
  created_at: 'Sun Dec 31 14:36:59 +0000 2023',
  entities: { hashtags: [{ text: 'Maps' }] },
};
const TWEETS_JS = `window.YTD.tweets.part0 = ${JSON.stringify([{ tweet: ARCHIVED }], null, 2)}`;
const BOOST = status({ id: '12', user: '6', content: '', language: null, reblog: status({ tags: ['Ferry'] }) });
const REPOST = commit('repost', { subject: { uri: 'at://did:plc:ferry/app.bsky.feed.post/3j' } });

describe('API v2', () => {
  it('counts the data of a page, with what it includes as context', async () => {
    expect((await readAll([V2_PAGE])).posts).toMatchObject([
      { id: '1', text: 'tea & maps #Library', hashtags: ['library'], handle: 'library', followersCount: 9 },
      {
        text: 'RT @ferry: last boat #Night',
        hashtags: ['night'],
        retweeted: { id: '3', userId: '8', handle: 'ferry', text: 'last boat #Night' },
      },
    ]);
  });

  it("takes a retweet's lists from its original, where an empty one is left out", async () => {
    const urls = [{ url: 'https://a.example' }, { url: 'https://t.co/b', expanded_url: 'https://b.example' }];
    const original = { type: 'retweeted', id: '3', author_id: '8', text: '#unlinked @nobody', entities: { urls } };
    const { posts } = await readExport('a', jsonLines([{ ...V2_PAGE.data[1], referenced_tweets: [original] }]));
    expect(posts).toMatchObject([{ hashtags: [], mentions: [], links: ['https://a.example/', 'https://b.example/'] }]);
  });

  it('reads stream lines, and takes error pages and empty pages as notices', async () => {
    const records = [{ data: V2_PAGE.data[1] }, { errors: [{ title: 'gone' }] }, { meta: { result_count: 0 } }];
    const { posts, skips } = await readAll(records);
    expect(posts).toMatchObject([
      { text: 'RT @ferry: last…', isRetweet: true, retweeted: { id: '3', userId: 'ferry' } },
    ]);
    expect(skips.map(({ reason }) => reason)).toEqual(['error page', 'empty page']);
  });
});

describe('the X archive', () => {
  it('is read from its zip, without its likes and pictures', async () => {
    const like = 'window.YTD.like.part0 = [{"like": {"tweetId": "1", "fullText": "not ours"}}]';
    const { posts, passedOver } = await read(
      zip({ 'data/like.js': like, 'data/tweets.js': TWEETS_JS, 'a.jpg': '\0\0' }),
    );
    expect(posts).toMatchObject([
      { id: ARCHIVED.id_str, text: 'RT @ferry: tea & #Maps', isRetweet: true, hashtags: ['maps'], userId: '' },
    ]);
    expect(passedOver).toHaveLength(2);
  });

  it('is read in its older form', async () => {
    expect((await read(`window.YTD.tweet.part1 = ${JSON.stringify([ARCHIVED])}`)).posts).toHaveLength(1);
  });

  it('is never run', async () => {
    const { kinds } = await read(`${TWEETS_JS}; globalThis.wasRun = true\n`);
    expect([kinds, globalThis.wasRun]).toEqual([['malformed'], undefined]);
  });
});

describe('Mastodon', () => {
  it('turns HTML into the text that was typed', async () => {
    const link = '<a href="x"><span class="invisible">https://</span><span>a.example/b</span></a>';
    const content = `<p>tea &amp; &lt;b&gt; it&#39;s<br />#<span>Maps</span></p><p>${link}</p>`;
    expect((await readAll([status({ content })])).texts).toEqual(["tea & <b> it's\n#Maps\n\nhttps://a.example/b"]);
  });

  it('takes a boost as a retweet, in the language of its original', async () => {
    expect((await readAll([BOOST])).posts).toMatchObject([
      {
        userId: '6',
        language: 'en',
        text: 'RT @harbour@social.example: hello world',
        hashtags: ['ferry'],
        retweeted: { id: '11', userId: '5', text: 'hello world' },
      },
    ]);
  });

  it.each(['\n\n', '\n', '\r\n'])('takes only updates from events that end in %j', async (end) => {
    const event = (name, data) => `event: ${name}\ndata: ${data}${end}`;
    const json = JSON.stringify(status({ id: 11 }));
    const events = [
      event('update', json),
      event('status.update', json),
      ':thump\n',
      event('delete', 11),
      event('update', '{"i'),
    ];
    expect(await read(events.join(''))).toMatchObject({
      posts: [{ id: '11' }],
      kinds: ['notice', 'notice', 'malformed'],
    });
  });

  it('takes only updates from WebSocket frames', async () => {
    const frames = ['update', 'status.update'].map((event) => ({ event, payload: JSON.stringify(status()) }));
    expect(await readAll(frames)).toMatchObject({ texts: ['hello world'], kinds: ['notice'] });
  });
});

describe('Jetstream', () => {
  it('reads a post with the tags of its facets', async () => {
    const facets = [{ features: [{ tag: 'Ferry' }] }, { features: [{ uri: 'https://a.example' }] }];
    const record = { text: '#Ferry #unlinked', langs: ['pt-BR', 'en'], facets, tags: ['ferry', 'Night'] };
    expect((await readAll([commit('post', record)])).posts).toMatchObject([
      {
        id: 'at://did:plc:harbour/app.bsky.feed.post/3k',
        language: 'pt',
        timeMs: 1715457600123,
        hashtags: ['ferry', 'night'],
      },
    ]);
  });

  it('takes a repost as a retweet, and all else as a notice', async () => {
    const others = [commit('like', {}), commit('post', undefined, 'delete'), commit('post', { text: 'a' }, 'update')];
    expect(await readAll([REPOST, ...others, { did: 'a', time_us: 1, kind: 'identity' }])).toMatchObject({
      posts: [{ isRetweet: true, retweeted: { userId: 'did:plc:ferry' } }],
      kinds: Array(4).fill('notice'),
    });
  });
});

describe('user and text', () => {
  it('finds hashtags and retweets in the text, and skips what is no such line', async () => {
    const lines = [
      'Title of the file\t',
      ...Array(8).fill('a:7\tRT @ferry: tea &amp; #Maps'),
      'no tab',
      '8\t"as said"',
    ];
    const { posts, kinds } = await read(lines.join('\n'));
    expect(posts[0]).toMatchObject({
      userId: 'a:7',
      text: 'RT @ferry: tea & #Maps',
      hashtags: ['maps'],
      isRetweet: true,
    });
    expect([posts.at(-1).text, kinds]).toEqual(['"as said"', ['malformed', 'malformed']]);
  });

  it('is read as a spreadsheet saves it', async () => {
    const { posts, warnings } = await read('"7"\t"a b"\t\n8.0\t"say ""hi"""\n5.7E+17\tc d\n');
    expect(posts.map(({ userId, text }) => [userId, text])).toEqual([
      ['7', 'a b'],
      ['8', 'say "hi"'],
      ['', 'c d'],
    ]);
    expect(warnings).toEqual([expect.stringContaining('rounded')]);
  });

  it('is not taken for a table because of the words in a text', async () => {
    const texts = ['good morning', 'call, text, write'];
    expect((await read(texts.map((text) => `7\t${text}\n`).join(''), { name: 'a.tsv' })).texts).toEqual(texts);
  });

  it('does not count an unknown header as a post', async () => {
    const { posts, passedOver } = await read('who\tsaid\n1\ta b\n2\tc d\n', { name: 'a.tsv' });
    expect([posts, passedOver]).toEqual([[], [expect.stringContaining('--text-column')]]);
  });
});

it('reads filter output with numeric ids, and decodes its text no further', async () => {
  const line = '{"tweetId":995332494974210049,"text":"RT @a: b &amp; c","userId":492,"language":"es"}';
  expect((await read(line)).posts).toMatchObject([
    { id: '995332494974210049', text: 'RT @a: b &amp; c', isRetweet: true },
  ]);
});

it('reads any JSON as rows once its text is named', async () => {
  const records = [{ id: 1, rawContent: 'a b', user: { id: 7, username: 'ferry' } }, tweet()];
  expect((await readAll(records, { textColumn: 'rawContent' })).posts).toMatchObject([
    { id: '1', text: 'a b', userId: '7', handle: 'ferry' },
    { text: 'hello world' },
  ]);
});

describe.each([
  ['v1.1, pretty-printed', JSON.stringify([tweet(), retweet(tweet(), { id: '2' })], null, 2)],
  ['v2', jsonLines([V2_PAGE])],
  ['the X archive', TWEETS_JS],
  ['Mastodon', jsonLines([[status(), BOOST]])],
  ['Jetstream', jsonLines([commit('post', { text: 'a b' }), REPOST])],
  ['user and text', '7\tgood morning\n'],
  ['CSV', 'id,name,text,date\n1,ferry,"two\nlines",2024-05-11\n'],
])('what the filter writes of %s', (_, content) => {
  it('gives the same posts again with --keep-original', async () => {
    const { posts, originals } = await read(content);
    expect(originals.join('')).not.toMatch(/[\r\n]/);
    expect((await readAll(originals)).posts).toEqual(posts);
  });

  it('keeps texts, users and retweets', async () => {
    const { posts } = await read(content);
    const kept = posts.map(({ handle, hashtags, ...rest }) => rest);
    const lines = posts.map((post) => {
      const out = new LineBytes();
      filter.line(out, post, {});
      return out.bytes.toString('utf8', 0, out.length);
    });
    expect((await readAll(lines)).posts).toMatchObject(kept);
  });
});

it.each([
  ['toots.jsonl', 10],
  ['posts.csv', 9],
])('reads the sample %s', async (name, count) => {
  const { posts, skips } = await read(readFileSync(join(import.meta.dirname, '../../../samples', name)));
  expect([posts.length, skips]).toEqual([count, []]);
});
