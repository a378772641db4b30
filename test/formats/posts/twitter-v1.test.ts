import { describe, expect, it } from 'vitest';
import { read } from '../../input/reading.ts';
import { jsonLines } from '../../support/files.ts';
import { retweet, tweet } from '../../support/tweets.ts';

const postOf = async (record, options) => (await read(jsonLines([record]), options)).posts[0];
const LONG = tweet({
  text: 'tea &amp; ma…',
  extended_tweet: {
    full_text: 'tea &amp; maps &amp;lt; #Tea #tea',
    entities: { hashtags: [{ text: 'Tea' }, { text: 'tea' }] },
  },
});

describe('a v1.1 tweet', () => {
  it('gives every field', async () => {
    expect(await postOf(tweet({ lang: 'pt-BR', tags: ['Cafe\u0301'] }))).toEqual({
      id: '1',
      language: 'pt',
      text: 'hello world',
      userId: '7',
      handle: 'user7',
      userName: 'Account 7',
      followersCount: 3,
      timeMs: Date.UTC(2018, 4, 12, 20),
      hashtags: ['café'],
      isRetweet: false,
    });
  });

  it('has its whole text, decoded once, unless the classic text is asked for', async () => {
    expect(await postOf(LONG)).toMatchObject({ text: 'tea & maps &lt; #Tea #tea', hashtags: ['tea', 'tea'] });
    expect((await postOf(LONG, { classicText: true })).text).toBe('tea &amp; ma…');
  });

  it('as a retweet has the whole text and hashtags of its original', async () => {
    expect(await postOf(retweet(LONG, { id: '2', user: '8' }))).toMatchObject({
      text: 'RT @user7: tea & maps &lt; #Tea #tea',
      hashtags: ['tea', 'tea'],
      retweeted: { id: '1', userId: '7', handle: 'user7' },
    });
  });

  it('is an original if it only quotes, or only says RT', async () => {
    expect((await postOf(tweet({ text: 'RT @ferry: hello', quoted_status: tweet() }))).isRetweet).toBe(false);
  });

  it('keeps ids above 2^53 apart', async () => {
    const line = (id) => `{"id":${id},"text":"a","user":{"id":${id}}}\n`;
    const { posts } = await read(line('9007199254740992') + line('9007199254740993'));
    expect(posts.map(({ userId }) => userId)).toEqual(['9007199254740992', '9007199254740993']);
  });

  it('is read from a MongoDB export', async () => {
    const record = {
      _id: { $oid: '5af7' },
      id: { $numberLong: '995438237975007233' },
      created_at: { $date: { $numberLong: '1526155200000' } },
      text: 'hello',
      user: { id: { $numberInt: '7' }, followers_count: { $numberInt: '3' } },
    };
    expect(await postOf(record)).toMatchObject({
      id: '995438237975007233',
      userId: '7',
      followersCount: 3,
      timeMs: 1526155200000,
    });
  });

  it('needs a text of its own even as a retweet', async () => {
    const { skips } = await read(jsonLines([{ ...retweet(tweet()), text: undefined }]));
    expect(skips).toMatchObject([{ reason: 'no text' }]);
  });

  it('is incomplete without an id, an author or a text, but not with an empty text', async () => {
    const lacking = [{ id_str: undefined }, { user: {} }, { user: undefined }, { text: undefined }, { text: '' }];
    const rounded = '{"id":5.7e17,"text":"a","user":{"id":1}}';
    const { skips, texts } = await read(jsonLines([...lacking.map((part) => ({ ...tweet(), ...part })), rounded]));
    expect(skips.map(({ reason }) => reason)).toEqual(['no id', 'no author', 'no author', 'no text', 'no id']);
    expect(texts).toEqual(['']);
  });
});

describe('a capture of the stream', () => {
  const line = JSON.stringify(tweet({ text: 'one\u2028line' }));

  it.each(['\n', '\r\n', '\r\r\n', '\n \n\n'])('may end its lines in %j, and the last in nothing', async (end) => {
    expect(await read(line + end + line)).toMatchObject({ texts: ['one\u2028line', 'one\u2028line'], skips: [] });
  });

  it('has its notices and cut lines counted, each at its byte', async () => {
    const lines = ['ers":{"a":1}}', '{"delete":{"status":{}}}', '{"limit":{"track":4}}', line, '{"id_str":"1","te'];
    const { skips, offsets } = await read(lines.join('\n'));
    expect(offsets).toEqual([61]);
    expect(skips).toEqual([
      { kind: 'malformed', offset: 0, reason: 'not valid JSON' },
      { kind: 'notice', offset: 14, reason: 'delete' },
      { kind: 'notice', offset: 39, reason: 'limit' },
      { kind: 'malformed', offset: 62 + Buffer.byteLength(line), reason: 'not valid JSON' },
    ]);
  });
});
