// Names are planted in every format, and then looked for in all that a run returns, prints or stores.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { OTHER_SAMPLES } from '../formats/exporters/other-samples.ts';
import { json, WAYS_OF_SAVING } from '../formats/exporters/saving.ts';
import { TWITTER_SAMPLES } from '../formats/exporters/twitter-samples.ts';
import { runCli } from '../support/cli.ts';
import { runEngine } from '../support/engine.ts';
import { jsonLines, tempFolder } from '../support/files.ts';

const KEY = 'a made-up key of some length';
/** The accounts of the exporters' samples, and those that are planted here. */
const NAMES = /wren_ada|finch_bo|cy_heron|Ada Wren|Bo Finch|marked|made-up key/i;
const SPELLINGS = [
  ...['@', 'u/', '/u/', 'from:', 'https://twitter.com/search?q=from%3A', 'https://t.me/s/'].map(
    (start) => `${start}Marked_1`,
  ),
  ...['fxtwitter.com', 'mirror.example'].map((host) => `https://${host}/Marked_2/status/1`),
  ...['Marked_3', 'marked_3'].map((name) => `https://instagram.com/${name}`),
  '@marked_4@quay.example',
  'marked_5@mail.example',
  String.raw`u/a\_marked`,
];
const FIELDS = ['user', 'mention', 'link', 'domain', 'word', 'kind'];

function textOfFiles(folder: string): string {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name));
  // A plan is the run's own note of what it was asked.
  const files = paths.filter((path) => statSync(path).isFile() && !path.endsWith('plan.json'));
  return files.map((path) => readFileSync(path, 'latin1')).join('\n');
}

function countsOf({ results }: { results: Record<string, { count?: number }[]> }) {
  // The name of an account that was found as an entity is none any more.
  return Object.entries(results)
    .filter(([job]) => !job.startsWith('entities'))
    .map(([job, rows]) => [job, rows.map(({ count }) => count).sort()]);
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
  expect(countsOf(hidden)).toEqual(countsOf(plain));
  return hidden;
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
  const files = [...TWITTER_SAMPLES, ...OTHER_SAMPLES].map(([, , records], at) =>
    plantedFile(records, 100 * seed + at),
  );
  const { stats } = await expectNoLeak(Object.fromEntries(files), options);
  expect(stats.unusedFiles).toBe(0);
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
          { ...message, id: 2, forwarded_from: "O'Marked" },
        ],
      }),
    },
    { group: 'channel' },
  ],
])('no name leaks from %s', async (_what, files, options) => {
  await expectNoLeak(files, options);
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
