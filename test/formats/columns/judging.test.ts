// Columns are given their roles by their names and their values.
import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readInput } from '../../../shared/input/read.ts';
import { borrowed, collector, read } from '../../input/reading.ts';
import { runOnFiles } from '../../support/engine.ts';
import { jsonLines, tempFolder } from '../../support/files.ts';

const WORDS = 'the tide ferry is late again terns on bar fog over bay who left a boat'.split(' ');
const prose = (seed) => `${Array.from({ length: 6 }, (_, at) => WORDS[(seed * 7 + at * at) % 16]).join(' ')} no${seed}`;
const timeMs = (row) => Date.UTC(2024, 4, 1, 10, row);

/** Each kind of column gives its cell in a row. */
const CELLS = {
  text: prose,
  id: (row) => String(5000 + row * 3),
  author: (row) => ['wren', 'tern', 'rook'][row % 3],
  time: (row) => new Date(timeMs(row)).toISOString(),
  otherText: (row) => prose(row + 99),
  otherTime: (row) => new Date(timeMs(row) + 9e9).toISOString(),
  unique: (row) => String(900 + row),
  repeated: (row) => String(70 + (row % 2)),
  count: (row) => String((row * 5) % 7),
  flag: (row) => String(row % 2 === 0),
  label: (row) => ['good', 'bad'][row % 2],
  link: (row) => `https://example.org/${row}`,
  empty: () => '',
};

function records(columns, count = 6) {
  const entries = Object.entries(columns);
  return Array.from({ length: count }, (_, row) =>
    Object.fromEntries(entries.map(([name, kind]) => [name, (CELLS[kind] ?? kind)(row)])),
  );
}

async function judged(rows, { isJson = false, ...options } = {}) {
  const { found, sink } = collector();
  const [name, content] = isJson ? ['a.jsonl', jsonLines(rows)] : ['a.csv', stringify(rows, { header: true })];
  let source = {};
  await readInput(name, borrowed(content), options, { ...sink, source: (given) => (source = given) });
  return { ...found, ...source };
}

const NAMES = {
  text: 'full_text|Tweet|rawContent|Message|body|Hit Sentence|texto|Inhalt|正文|Текст|본문|utterance|q7',
  id: 'id|ID|id_str|tweetid|postId|Status ID|message_id|微博id|platformId|serial',
  author: 'user|screenname|Author Handle|sender_name|userName|from|Page Name|usuario|用户昵称|Автор|created_by|wer',
  time: 'created_at|Post Created|entry_utc|ts|Date (GMT)|publishedAt|fecha|发布时间|Дата|작성일시|logged',
};
const PADDING = {
  ...{ post: 'flag', is_verified: 'flag', type: 'label', status: 'label', user_type: 'label', user_country: 'label' },
  ...{ comments: 'count', tweets: 'count', user_friends: 'count', text_length: 'count', 'Unnamed: 0': 'unique' },
  ...{ product_id: 'unique', parent_id: 'unique', conversation_id: 'repeated', in_reply_to_user_id: 'repeated' },
  ...{ updated_at: 'otherTime', user_created_at: 'otherTime', author_url: 'link', content_url: 'link' },
  ...{
    author_id: 'empty',
    tweet_id: 'empty',
    content: 'empty',
    date: 'empty',
    to_user: 'label',
    quoted_text: 'otherText',
  },
};

it('gives renamed, shuffled and padded columns their roles, or says what it did not find', async () => {
  const names = fc.record(
    Object.fromEntries(Object.entries(NAMES).map(([role, all]) => [role, fc.constantFrom(...all.split('|'))])),
  );
  const columns = fc.tuple(names, fc.subarray(Object.entries(PADDING))).chain(([roles, padding]) => {
    const all = [...Object.entries(roles).map(([role, name]) => [name, role]), ...padding];
    return fc.tuple(fc.constant(roles), fc.shuffledSubarray(all, { minLength: all.length }));
  });
  const check = async ([roles, shuffled], count, isJson) => {
    const found = await judged(records(Object.fromEntries(shuffled), count), { isJson });
    if (found.posts.length === 0 || found.warnings.join().includes('about as likely; --text-column')) {
      expect(['utterance', 'q7']).toContain(roles.text);
      expect([...found.passedOver, ...found.skips, ...found.warnings]).not.toEqual([]);
      return;
    }
    const [lacksId, lacksAuthor] = [roles.id === 'serial', roles.author === 'wer'];
    expect(found.posts).toMatchObject(
      Array.from({ length: count }, (_, row) => ({
        text: prose(row),
        id: lacksId ? '' : CELLS.id(row),
        userId: lacksAuthor ? '' : CELLS.author(row),
        timeMs: timeMs(row),
      })),
    );
    expect([/; no id/.test(found.guess), /(?:no|or) author/.test(found.guess)]).toEqual([lacksId, lacksAuthor]);
  };
  await fc.assert(fc.asyncProperty(columns, fc.integer({ min: 4, max: 30 }), fc.boolean(), check), {
    seed: 27,
    numRuns: 400,
  });
});

describe.each([false, true])('in JSON: %s', (isJson) => {
  it.each([
    [{ post_id: 'repeated', comment_id: 'id', text: 'text' }, { id: 'comment_id' }],
    [{ post_id: 'unique', comment_id: 'id', text: 'text' }, { id: 'comment_id' }],
    [{ post_id: 'unique', comment: 'text' }, { id: undefined }],
    [{ id: 'repeated', text: 'text' }, { id: undefined }],
    [{ id: 'repeated', chat_id: 'count', text: 'text' }, { id: 'id' }],
    [{ _id: 'unique', id: 'id', text: 'text' }, { id: 'id' }],
    [{ id: 'unique', id_str: 'id', text: 'text' }, { id: 'id_str' }],
    [{ post_text: () => prose(0), 评论内容: 'text' }, { text: '评论内容' }],
    [{ post: 'flag', message: 'text' }, { text: 'message' }],
    [{ post_user: 'label', commenter: 'author', comment: 'text' }, { handle: 'commenter' }],
    [{ post_user_id: 'repeated', commenter_name: 'author', comment: 'text' }, { userId: undefined }],
    [{ 'from_id._': () => 'PeerUser', 'from_id.user_id': 'repeated', text: 'text' }, { userId: 'from_id.user_id' }],
    [{ owner_id: 'repeated', from_id: 'count', text: 'text' }, { userId: 'from_id' }],
    [
      { name: 'label', screen_name: 'author', text: 'text' },
      { handle: 'screen_name', userName: 'name' },
    ],
    [{ who: (row) => `@${CELLS.author(row)}`, text: 'text' }, { handle: 'who' }],
    [
      { original_author: 'author', text: 'text' },
      { handle: 'original_author', retweet: undefined },
    ],
    [{ date: () => '2024-05-01', timestamp: 'time', text: 'text' }, { time: 'timestamp' }],
    [{ text_original: 'text', user_id: 'repeated' }, { userId: 'user_id' }],
    [{ retweeted: 'flag', retweets: () => '1', text: 'text' }, { retweet: undefined }],
    [{ user_lang: () => 'en', programming_language: () => 'Kotlin', text: 'text' }, { language: undefined }],
  ])('%j has %j', async (columns, expected) => {
    const { fields, exporter, warnings } = await judged(records(columns), { isJson });
    expect(Object.fromEntries(Object.keys(expected).map((role) => [role, fields[role]]))).toEqual(expected);
    expect([exporter, warnings]).toEqual([isJson ? 'JSON' : 'table', []]);
  });
});

it('counts a post without an id or an author, unless the user named the column', async () => {
  const rows = records({ id: (row) => (row % 2 ? '' : row), user: 'empty', text: 'text' });
  expect((await judged(rows)).posts).toHaveLength(6);
  expect((await judged(rows, { idColumn: 'id' })).posts).toHaveLength(0);
});

it('takes a bare retweet flag, and leaves the rest to the text', async () => {
  const rows = [
    ['1', 'a'],
    ['0', 'b'],
    ['0', 'RT @wren: c'],
  ].map(([retweet, text]) => ({ retweet, text }));
  expect((await judged(rows)).posts.map(({ isRetweet }) => isRetweet)).toEqual([true, false, true]);
});

it.each([
  [{ message: 'text', comment: 'otherText' }, '"message" was taken as the text, but "comment"', '--text-column'],
  [{ user: 'author', sender: 'label', text: 'text' }, '"user" was taken as the author, but "sender"', '--user-column'],
  [
    { date: 'time', timestamp: 'otherTime', text: 'text' },
    '"date" was taken as the time, but "timestamp"',
    '--time-column',
  ],
])('names both where %j is unclear', async (columns, both, flag) => {
  expect((await judged(records(columns))).warnings).toEqual([
    `a.csv: column ${both} is about as likely; ${flag} decides`,
  ]);
});

it('has no doubt between columns that say the same', async () => {
  expect((await judged(records({ user: 'author', sender: 'author', text: 'text', content: 'text' }))).warnings).toEqual(
    [],
  );
});

it('says which columns it took, however the file is split', async () => {
  const a = stringify(records({ Message: 'text', Sender: 'author' }, 40), { header: true });
  const { inputs } = await runOnFiles({ 'a.csv': a }, { splitSize: 500 });
  expect(inputs[0].guesses).toEqual(['text "Message", author "Sender"; no id or time']);
});

it.each([500, 50_000])('names no column under pseudonyms, in splits of %i bytes', async (splitSize) => {
  const a = stringify(records({ 'Ada "Wren" message': 'text' }, 40), { header: true });
  const pseudonymise = `${tempFolder({ key: 'a secret that is long enough to serve as a key' })}/key`;
  const { inputs } = await runOnFiles({ 'a.csv': a }, { splitSize, pseudonymise });
  expect(inputs[0].guesses).toEqual(['text "…"; no id, author or time']);
});

describe("an exporter's description", () => {
  const RTWEET = { status_id: 'id', screen_name: 'author', text: 'text', created_at: 'time' };

  it.each([
    [{ status_id: 'repeated', tweet_id: 'id' }],
    [{ status_id: 'empty', tweet_id: 'id' }],
    [{ created_at: 'label', timestamp: 'time' }],
    [{ screen_name: 'empty', author: 'author' }],
  ])('yields to the values of %j', async (columns) => {
    const { posts, exporter } = await judged(records({ ...RTWEET, ...columns }));
    expect([exporter, posts[1]]).toMatchObject(['rtweet', { id: CELLS.id(1), handle: 'tern', timeMs: timeMs(1) }]);
  });

  it('does not hold for a table of the comments under its posts', async () => {
    const post = { id: 'repeated', title: (row) => prose(row % 2), subreddit: 'label', author: 'label' };
    const { posts } = await judged(
      records({ ...post, comment_id: 'id', comment_body: 'text', comment_author: 'author' }),
    );
    expect(posts[2]).toMatchObject({ id: CELLS.id(2), text: prose(2), handle: 'rook' });
  });

  it('loses no post to a column that was emptied', async () => {
    expect((await judged(records({ ...RTWEET, screen_name: 'empty' }))).posts).toHaveLength(6);
  });
});

describe.each([false, true])('common fields, in JSON: %s', (isJson) => {
  const COMMON = {
    likes: 'like_count likeCount diggCount score attitudes_count num_points',
    shares: 'forwards shareCount',
    replies: 'comms_num',
    views: 'playCount',
    ':parentId': 'parentId reply_to.reply_to_msg_id',
    channel: 'videoId Page_Name',
  };
  const cases = Object.entries(COMMON).flatMap(([field, names]) => names.split(' ').map((name) => [field, name]));

  it.each(cases)('%s is filled by %s', async (field, name) => {
    const rows = [{ text: 'tide is out', [name.replace('Page_', 'Page ')]: '7' }];
    const values = [];
    const content = isJson ? jsonLines(rows) : stringify(rows, { header: true });
    const record = (post) => values.push(...post.values(field));
    await readInput(
      isJson ? 'a.jsonl' : 'a.csv',
      borrowed(content),
      { fields: [field] },
      { ...collector().sink, record },
    );
    expect(values).toEqual(['7']);
  });
});

it('joins a day with a column of hours that holds times of day, and with no other', async () => {
  const timeWith = async (hour) =>
    (await judged(records({ text: 'text', day: () => '2024-05-01', hour }))).posts[0].timeMs;
  expect(await timeWith(() => '23:30')).toBe(Date.UTC(2024, 4, 1, 23, 30));
  expect(await timeWith(() => 'late')).toBe(Date.UTC(2024, 4, 1));
});

it('says that copies cannot be told where no column has the authors', async () => {
  const whyNone = async (author) =>
    (await runOnFiles({ 'a.jsonl': jsonLines(records({ text: 'text', author })) }, { jobs: ['copies'] })).whyEmpty
      .copies;
  expect(await whyNone('empty')).toMatch(/^it cannot tell, since no post has an author/);
  expect(await whyNone((row) => (row ? 'wren' : ''))).toMatch(/^no two accounts/);
});

it.each([
  ['a number', () => '47100000000', Date.UTC(2024, 4, 1)],
  ["pandas' text", () => '0 days 13:05:00', Date.UTC(2024, 4, 1, 13, 5)],
])('does not take a duration for the date, where it is %s', async (_, time, expected) => {
  expect((await judged(records({ text: 'text', date: () => '2024-05-01', time }))).posts[0].timeMs).toBe(expected);
});

it('takes Unix times under a name that says little more than time, and under no other', async () => {
  const timeUnder = async (name) => (await judged(records({ text: 'text', [name]: timeMs }))).posts[0].timeMs;
  expect(await timeUnder('origin_server_ts')).toBe(timeMs(0));
  expect(await timeUnder('origin_server_serial')).toBeUndefined();
});

it('warns of a text column that is empty', async () => {
  const { warnings } = await judged(records({ text: 'empty', author: 'author' }));
  expect(warnings).toEqual([expect.stringContaining('"text" was taken as the text, but its first rows are empty')]);
});

it.each([
  ['short strings', ['tide is out', 'fog over bay', 'terns again']],
  ['a list named texts', { texts: ['tide is out', 'fog over bay', 'terns again'] }],
  [
    'posts under their ids',
    { p1: { body: 'tide is out' }, '-Nab': { body: 'fog over bay' }, p3: { body: 'terns again' } },
  ],
])('reads JSON of %s', async (_, document) => {
  const { texts } = await read(JSON.stringify(document, null, 1), { name: 'a.json' });
  expect(texts).toEqual(['tide is out', 'fog over bay', 'terns again']);
});
