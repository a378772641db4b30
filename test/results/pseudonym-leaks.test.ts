// Names are planted in every format, and then looked for in all that a run returns, prints or stores.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CHAT_SAMPLES } from '../formats/exporters/chat-samples.ts';
import { OTHER_SAMPLES } from '../formats/exporters/other-samples.ts';
import { json, WAYS_OF_SAVING } from '../formats/exporters/saving.ts';
import { TWITTER_SAMPLES } from '../formats/exporters/twitter-samples.ts';
import { runCli } from '../support/cli.ts';
import { runEngine } from '../support/engine.ts';
import { jsonLines, tempFolder } from '../support/files.ts';

const KEY = 'a made-up key of some length';
/** The accounts of the exporters' samples, and those that are planted here. The first is 张 in Latin-1. */
const NAMES = /\xe5\xbc\xa0|wren_ada|finch_bo|cy_heron|Ada Wren|Bo Finch|marked|made-up key/i;
const SPELLINGS = [
  ...['@', 'u/', '/u/', 'from:', 'https://twitter.com/search?q=from%3A', 'https://t.me/s/'].map(
    (start) => `${start}Marked_1`,
  ),
  ...['fxtwitter.com', 'mirror.example'].map((host) => `https://${host}/Marked_2/status/1`),
  ...['Marked_3', 'marked_3'].map((name) => `https://instagram.com/${name}`),
  ...['https://Marked6.tumblr.com/post/1', 'https://www.marked6.tumblr.com', 'marked7.substack.com'],
  '@marked_4@quay.example',
  'marked_5@mail.example',
  String.raw`u/a\_marked`,
];
const FIELDS = ['user', 'mention', 'link', 'domain', 'word', 'kind'];

function textOfFiles(folder: string): string {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name));
  const files = paths.filter((path) => statSync(path).isFile());
  return files.map((path) => readFileSync(path, 'latin1')).join('\n');
}

type Results = Record<string, Record<string, unknown>[]>;

function numbersOf({ results }: { results: Results }) {
  const numbersIn = (row: object) => Object.values(row).filter((value) => typeof value === 'number');
  return Object.entries(results).map(([job, rows]) => [job, rows.map((row) => numbersIn(row).join()).sort()]);
}

async function expectNoLeak(files: Record<string, string>, options: object = {}) {
  const root = tempFolder({
    key: KEY,
    ...Object.fromEntries(Object.entries(files).map(([name, text]) => [`in/${name}`, text])),
  });
  const scratch = tempFolder();
  const request = {
    ...{ input: [join(root, 'in')], jobs: ['all'], top: 'all', export: 'csv', includeRetweets: true },
    ...{ rank: FIELDS, keepFields: FIELDS, sample: 99, track: ['@Marked_1', '@marked_1', '@cy_heron'], ...options },
  };
  const plain = await runEngine({ ...request, output: join(root, 'plain') });
  const output = join(scratch, 'out');
  const hidden = await runEngine({ ...request, pseudonymise: join(root, 'key'), output }, { scratch });
  expect(textOfFiles(join(root, 'plain'))).toMatch(NAMES);
  expect(new RegExp(`.{0,60}(?:${NAMES.source}).{0,20}`, 'i').exec(textOfFiles(scratch))?.[0]).toBeUndefined();
  for (const folder of [root, scratch]) expect(textOfFiles(output)).not.toContain(folder);
  expect(numbersOf(hidden)).toEqual(numbersOf(plain));
  return { ...hidden, plain };
}

/** A tool's records, with some spellings in their texts, saved in some way. */
function plantedFile(records: unknown[], seed: number): [name: string, text: string] {
  const choices = fc.tuple(fc.shuffledSubarray(SPELLINGS, { minLength: 5 }), fc.constantFrom(...WAYS_OF_SAVING));
  const [spellings, [, name, save]] = fc.sample(choices, { seed, numRuns: 1 })[0]!;
  const planted = JSON.parse(json(records).replace(/(?<=[:[,])\d{16,}/g, '"$&"'), (_key, value) =>
    typeof value === 'string' ? value.replace('Tide is out', `Tide ${spellings.join(' ')} is out`) : value,
  );
  return [`${seed}${name}`, save(planted)];
}

test.each(
  [{ group: 'user' }, { group: 'link', unique: true }, { group: 'channel', count: 'accounts' }].map(
    (options, seed) => ({ options, seed }),
  ),
)('no name leaks from any format or job, and no count changes, with $options', async ({ options, seed }) => {
  const files = [...TWITTER_SAMPLES, ...OTHER_SAMPLES, ...CHAT_SAMPLES].map(([, , records], at) =>
    plantedFile(records, 100 * seed + at),
  );
  const { stats } = await expectNoLeak(Object.fromEntries(files), options);
  expect(stats.unusedFiles).toBe(0);
});

test("an account inside a post's id is replaced, and replies still find their posts", async () => {
  const message = (user: string, ts: string) => ({
    type: 'message',
    user,
    text: 'tide',
    ts,
    thread_ts: '1714557700.1',
  });
  const slack = [
    message('UMARKED1', '1714557700.1'),
    { ...message('UMARKED2', '1714557701.1'), parent_user_id: 'UMARKED1' },
  ];
  const forward = { date: '2024-05-01', from_id: { channel_id: 770077007700 }, channel_post: 3 };
  const telethon = {
    id: 1,
    peer_id: { chat_id: 7 },
    date: '2024-05-01',
    post: false,
    message: 'fog',
    fwd_from: forward,
  };
  const { results, plain } = await expectNoLeak({ 'a.json': JSON.stringify(slack), 'b.jsonl': jsonLines([telethon]) });
  expect(results.replyNetwork).toHaveLength(1);
  expect(plain.results.posts[0].tweetId).toBe('770077007700/3');
  expect(results.posts[0].tweetId).toMatch(/^u\w{14}\/3$/);
});

/** The last three stand bare too, so they may be shown. */
const ACCOUNTS = ['Marked', 'MARKED', String.raw`a\_marked`, 'a_marked', 'marked1', 'marked2', 'Paris', 'Heron', 'owl'];
const anAccount = fc.constantFrom(...ACCOUNTS);
const aPiece = fc.oneof(
  fc.constantFrom('the', 'tide', 'ferry to', 'Paris', 'Heron', 'owl', 'President', '.', '#quay', 'now departing'),
  fc.tuple(fc.constantFrom('u/', '/u/', 'from:', 'https://t.me/'), anAccount).map((parts) => parts.join('')),
  anAccount.map((name) => `${name.replace('\\', '')}@mail.example`),
  fc.constantFrom('Heron', 'Marked Heron', 'Paris').map((text) => ({ type: 'mention_name', text, user_id: 9 })),
);

/** A chat whose few texts are posted again and again, sometimes with their shown names as plain words. */
function chatOf(seed: number): string {
  const texts = fc.sample(fc.array(aPiece, { minLength: 1, maxLength: 6 }), { seed, numRuns: 25 });
  const posts = fc.sample(fc.tuple(fc.constantFrom(...texts), fc.nat(3), fc.boolean()), { seed, numRuns: 150 });
  const messages = posts.map(([pieces, author, isTyped], id) => ({
    ...{ id, type: 'message', from: `Marked ${author}`, from_id: `user${author}` },
    date_unixtime: String(1_700_000_000 + id + (id % 2) * 86_400),
    text: pieces.flatMap((piece) => [
      isTyped && typeof piece === 'object' && !NAMES.test(piece.text) ? piece.text : piece,
      ' ',
    ]),
  }));
  return JSON.stringify({ name: 'Harbour', type: 'private_group', id: seed, messages });
}

test.each(
  [
    {},
    { clean: true, loose: true, count: 'posts' },
    { count: 'accounts', unique: true, crowd: 2 },
    { by: 'day', compare: true },
    { group: 'word', sample: 2 },
    { group: 'word', compare: true, clean: true },
  ].map((options, seed) => ({ options, seed })),
)('no count changes where names also stand bare, with $options', async ({ options, seed }) => {
  const files = { 'a.json': chatOf(seed), 'b.json': chatOf(seed + 100) };
  const { results, plain } = await expectNoLeak(files, { on: ['text'], splitSize: 1024, partitions: 3, ...options });
  for (const job of ['words', 'entities', 'copies'].filter(() => !('compare' in options)))
    expect(results[job].length, job).toBeGreaterThan(2);
  // A word that stands bare anywhere keeps its spelling, and its place among equals.
  const bare = (rows: { word: string; group?: string }[]) =>
    rows.filter(({ word, group = word }) => [word, group].every((each) => /^(?:paris|heron|tide)$/.test(each)));
  expect(bare(results.words)).toEqual(bare(plain.results.words));
});

test('the pseudonym in a row of words selects the posts that it counted', async () => {
  const files = { 'a.csv': 'id,text\n1,ask marked.b@mail.example\n2,tide\n' };
  const { results } = await expectNoLeak(files);
  const { word } = results.words.find(({ word }) => word.length === 15);
  const root = tempFolder({ ...files, key: KEY });
  const request = { input: [join(root, 'a.csv')], pseudonymise: join(root, 'key'), where: [`word=${word}`] };
  expect((await runEngine(request)).results.languages).toMatchObject([{ count: 1 }]);
});

const message = { id: 1, type: 'message', from: 'Marked Ada', from_id: 'user7', text: 'tide' };
const POSTS = 'id,author,text\n1,Marked_1,tide\n';

test.each<[string, Record<string, string>, object?]>([
  ['a table that is passed over', { 'a.csv': POSTS, 'b.csv': 'screen_name,followers\nmarked_2,5\nmarked_3,7\n' }],
  ['a table without a header', { 'a.csv': POSTS, 'b.csv': 'marked_2,5\nmarked_3,7\n', 'c.jsonl': '{"marked_4":1}\n' }],
  ['cells that have slipped', { 'a.csv': `id,author,date,lang,text\n1,a,marked_1,marked,tide\n` }],
  [
    'conditions',
    { 'a.csv': POSTS },
    { where: ['user=@marked_1', 'author=Marked_1', 'mention!=marked_2', 'link!=t.me/marked'] },
  ],
  ['a selection that leaves nothing', { 'a.csv': POSTS }, { user: ['marked_2'], match: ['u/marked_3'], by: 'day' }],
  ['terms', { 'a.csv': POSTS }, { withoutUser: ['marked_2'], without: ['@marked_3'], matchAll: ['from:marked_4'] }],
  ["WhatsApp's shown names", { 'a.txt': '14/03/2024, 10:00 - Marked Ada: ask @\u2068Bo Markedly\u2069 now\n' }],
  [
    "Weibo's names",
    { 'a.csv': 'id,retweet,微博正文\n1,false,你好@张三 和@bo张三，@小-marked\n2,true,好//@bo张三:走 @bo小红\n' },
  ],
  [
    'a profile on Reddit',
    { 'a.jsonl': jsonLines([{ id: 'k', author: 'a', subreddit: 'u_marked', body: 'tide' }]) },
    { group: 'channel' },
  ],
  [
    "Telegram's shown names",
    {
      'a.json': JSON.stringify({
        ...{ name: 'Marked Bo', type: 'personal_chat', id: 8 },
        messages: [
          { ...message, text: ['ask ', { type: 'mention_name', text: 'Markedcy Markedly', user_id: 9 }] },
          { ...message, id: 3, text: ['你好', { type: 'mention_name', text: '张三', user_id: 9 }, '再见'] },
          { ...message, id: 2, forwarded_from: "O'Marked" },
        ],
      }),
    },
    { group: 'channel' },
  ],
])('no name leaks from %s', async (_what, files, options) => {
  await expectNoLeak(files, options);
});

test.each([{ group: 'channel' }, { rank: ['channel'] }])(
  'a channel that also posts stays one, with %o',
  async (options) => {
    await expectNoLeak({ 'a.csv': 'author,channel,text\nharbour,harbour,tide\nmarked,harbour,fog\n' }, options);
  },
);

test("Telethon's private chat does not show the other member's id", async () => {
  const said = {
    id: 1,
    peer_id: { user_id: 77 },
    from_id: { user_id: 8 },
    date: '2024-05-01',
    out: true,
    message: '@marked',
  };
  const { results } = await expectNoLeak({ 'a.jsonl': jsonLines([said]) }, { rank: ['channel'] });
  expect(results.values[0].value).toMatch(/^u\w{14}$/);
});

test('--reveal shows the channels', async () => {
  const files = { 'a.json': JSON.stringify({ name: 'Harbour', type: 'private_group', id: 8, messages: [message] }) };
  const { results } = await expectNoLeak(files, { rank: ['channel'], reveal: ['channel'] });
  expect(results.values).toMatchObject([{ value: 'Harbour' }]);
});

test.each([
  ['holds no text', 'screen_name,followers\nmarked_2,5\n'],
  ['has too long a text', `id,text\n1,tide\n2,marked ${'a'.repeat(2 ** 22)}\n`],
])('the error for a file that %s quotes no cell', async (_what, text) => {
  const cwd = tempFolder({ key: KEY, 'a.csv': text });
  expect((await runCli(['run', 'a.csv'], { cwd })).stderr).toMatch(NAMES);
  const { status, stderr } = await runCli(['run', 'a.csv', '--pseudonymise', 'key'], { cwd });
  expect([status, NAMES.test(stderr)]).toEqual([1, false]);
});

test('the request as it was typed is in nothing that the command prints or leaves behind', async () => {
  const cwd = tempFolder({ key: KEY, 'a.csv': 'id,author,date,text\n1,Marked_1,2024-05-01,tide #quay\n' });
  const TMPDIR = tempFolder();
  const flags = [
    '--user',
    'Marked_1',
    '--without',
    '@marked_2',
    '--track',
    'u/marked_3',
    '--jobs',
    'all',
    '--by',
    'day',
  ];
  const kept = ['--out', 'kept/out', '--cache', 'kept/cache', '--tables', 'kept/tables'];
  const run = await runCli(['run', 'a.csv', '--pseudonymise', 'key', ...flags, ...kept], { cwd, env: { TMPDIR } });
  expect(run.status, run.stderr).toBe(0);
  expect([run.stdout, run.stderr, textOfFiles(join(cwd, 'kept'))].join()).not.toMatch(NAMES);
  const left = [cwd, TMPDIR].flatMap((folder) => readdirSync(folder, { recursive: true, encoding: 'utf8' }));
  expect(left.filter((name) => name.endsWith('plan.json'))).toEqual([]);
});
