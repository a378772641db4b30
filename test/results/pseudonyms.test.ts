import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { draftPlan } from '../../shared/batch/plan/plan.ts';
import { plannedPseudonyms } from '../../shared/batch/plan/pseudonym-key.ts';
import { parseRequest } from '../../shared/request.ts';
import { Pseudonyms } from '../../shared/results/pseudonyms/pseudonyms.ts';
import { folderStorage } from '../../shared/storage/folder.ts';
import { commit, status } from '../formats/made-up.ts';
import { runCli } from '../support/cli.ts';
import { planSettings, runEngine } from '../support/engine.ts';
import { jsonLines, tempFolder } from '../support/files.ts';
import { retweet, tweet } from '../support/tweets.ts';

const KEY = 'a made-up key of some length';
const pseudonyms = new Pseudonyms(Buffer.from(KEY));

test('a pseudonym depends on the key and the account alone, and stays the same in every release', () => {
  expect(pseudonyms.of('@Ferry')).toBe('u8dqhbghpnggbh3');
  expect(pseudonyms.of('ferry')).toBe('u8dqhbghpnggbh3');
  expect(new Pseudonyms(Buffer.from(`${KEY}!`)).of('ferry')).not.toBe('u8dqhbghpnggbh3');
});

test.each([
  'RT @<ferry>: hi .@<Owl_1>, ＠<wren> and thanks@<lark>',
  '@<owl>.Thanks @<owl>-ish @<名前> @<josé>',
  '@<owl@social.example> or <owl.b@mail.example>.',
  '@<owl.bsky.social> at <owl.bsky.social>',
  'https://twitter.com/<Owl>/status/12 https://mobile.x.com/<owl> twitter.com/#!/<owl>',
  'https://twitter.com/i/web/status/12 https://twitter.com/i/user/<77> https://twitter.com/hashtag/owls',
  'https://twitter.com/intent/follow?screen_name=<owl>&user_id=<77>',
  'https://social.example/@<owl>/12 https://social.example/users/<owl>/statuses/12 https://social.example/%40<owl>',
  'https://bsky.app/profile/<owl.example>/post/3k https://bsky.app/profile/<did:plc:owl>',
  'at://<did:plc:owl>/app.bsky.feed.post/3k',
  'https://www.instagram.com/<the.owl>/ https://instagram.com/p/abc https://t.me/<owl> wa.me/<15550100>',
  'u/<owl> /u/<the-owl> (/user/<owl>) r/u_<owl> https://old.reddit.com/user/<owl>/ and menu/tea',
  'https://fxtwitter.com/<owl> https://fixupx.com/<owl>/status/1 https://mirror.example/<owl>/status/1',
  'https://twitter.com/search?q=from%3A<owl>%20to%3A<wren> from:<owl> from:https://news.example',
  'https://out.example/?to=https%3A%2F%2Ftwitter.com%2F<owl>%2Fstatus%2F1 https://t.me/s/<owl> tg://resolve?domain=<owl>',
  'https://forum.example/user/<Сова> https://forum.example/u/<%D0%A1%D0%BE> https://www.youtube.com/c/<owl>',
  'https://gab.com/<owl> https://space.bilibili.com/<77> https://pinterest.com/pin/1',
  'https://<owl>.tumblr.com/post/1 https://www.<the-owl>.wordpress.com https://<owl.files>.wordpress.com/a.png',
  'see <owl>.substack.com or <owl>.blogspot.co.uk and <owl>.medium.com but not www.medium.com or a.medium.company',
  'https://out.example/?to=https%3A%2F%2F<owl>.blogspot.com https://<owl.bsky.social>/ https://www.bsky.social',
  'https://open.substack.com/pub/<owl>/p/tide https://www.tumblr.com/<owl>/1 https://tumblr.com/tagged/owls',
  'https://news.example/owls/2026 https://netflix.com/title at 5 @ the quay, he did: nothing',
])('replaces exactly the accounts in %s', (marked) => {
  const hidden = pseudonyms.inText(marked.replace(/[<>]/g, ''), () => false);
  expect(hidden).toBe(marked.replace(/<(.*?)>/g, (_, account) => pseudonyms.of(account)));
});

const original = tweet({
  id: '1',
  user: '770077007700',
  handle: 'SecretOwl',
  text: 'tea with @SecretWren #tea #maps https://twitter.com/SecretWren/status/5',
  entities: {
    hashtags: [{ text: 'tea' }, { text: 'maps' }],
    user_mentions: [{ screen_name: 'SecretWren' }],
    urls: [{ expanded_url: 'https://social.example/@SecretWren/5' }],
  },
});
const FILES = {
  'in/tweets.jsonl': jsonLines([
    original,
    ...['2', '3'].map((id) => retweet(original, { id, user: '880088008800', handle: 'SecretLark' })),
  ]),
  'in/toots.jsonl': jsonLines([
    status({
      user: '990099009900',
      acct: 'secrettern@social.example',
      content: '<p>hi @the-secret.gull</p>',
      mentions: [{ acct: 'the-secret.gull@other.example' }],
    }),
  ]),
  'in/skeets.jsonl': jsonLines([
    { ...commit('post', { text: 'hi @my.secretswift.example' }), did: 'did:plc:secretcrow' },
    {
      ...commit('repost', { subject: { uri: 'at://did:plc:secretcrow/app.bsky.feed.post/3k' } }),
      did: 'did:plc:secretjay',
    },
  ]),
  'in/table.csv': 'id,screen_name,text\n8,SecretKite,RT @SecretOwl: ask @SecretWren\n',
  key: `${KEY}\n`,
};
const PRIVATE = /secret|7700770077|8800880088|9900990099|Harbour Radio|made-up key/i;

function filesIn(folder) {
  const paths = readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
  return paths.filter((path) => statSync(path).isFile());
}

function setUp(fields = {}) {
  const root = tempFolder(FILES);
  return { root, request: { input: [`${root}/in`], pseudonymise: `${root}/key`, ...fields } };
}

test('no account and no key is in any result or working file, and the counts are those of a plain run', async () => {
  const { root, request } = setUp({ jobs: ['all'], top: 'all', export: 'csv', includeRetweets: true, unique: true });
  const scratch = tempFolder();
  const hidden = await runEngine({ ...request, output: `${scratch}/out` }, { scratch });
  const plain = await runEngine({ ...request, pseudonymise: undefined, output: `${root}/plain` });
  const leaks = (folder) => filesIn(folder).filter((path) => PRIVATE.test(readFileSync(path, 'latin1')));
  expect(leaks(`${root}/plain`).length).toBeGreaterThan(5);
  expect(leaks(scratch)).toEqual([]);
  const counts = ({ results }) => Object.entries(results).map(([job, rows]) => [job, rows.map(({ count }) => count)]);
  expect(counts(hidden)).toEqual(counts(plain));
  expect(hidden.results.users[0]).toMatchObject({
    userId: pseudonyms.of('880088008800'),
    handle: pseudonyms.of('secretlark'),
  });
});

test('a user’s own job, the terminal and the summary’s request show pseudonyms, and --user takes real names', async () => {
  const { root, request } = setUp();
  const keys = '(post) => [[JSON.stringify(post, Object.getOwnPropertyNames(Object.getPrototypeOf(post)))]]';
  writeFileSync(`${root}/job.mjs`, `export default { name: 'fields', columns: ['json'], keys: ${keys} };`);
  const { status, stdout, stderr } = await runCli([
    ...['run', ...request.input, '--pseudonymise', request.pseudonymise, '--out', `${root}/out`],
    ...['--job-file', `${root}/job.mjs`, '--user', '@SecretOwl,880088008800', '--match', '@SecretWren'],
  ]);
  expect(status, stderr).toBe(0);
  expect(stdout).toContain('3 posts');
  expect(readFileSync(`${root}/out/fields.csv`, 'utf8')).toContain(`tea with @${pseudonyms.of('secretwren')}`);
  expect([stdout, stderr, ...filesIn(`${root}/out`).map((path) => readFileSync(path))].join()).not.toMatch(PRIVATE);
});

test('partials are reused for the same key wherever it lies, and never for another', async () => {
  const { root, request } = setUp({ jobs: ['users'] });
  const run = (fields) => runEngine({ ...request, ...fields }, { cache: `${root}/cache` });
  await run({ pseudonymise: undefined });
  const first = await run();
  writeFileSync(`${root}/copy`, `${KEY}\r\n`);
  const moved = await run({ pseudonymise: `${root}/copy` });
  writeFileSync(`${root}/key`, `${KEY}, changed`);
  const changed = await run();
  expect([first, moved, changed].map(({ stats }) => stats.reusedBytes > 0)).toEqual([false, true, false]);
  expect(changed.results).not.toEqual(first.results);
});

test('a key that changes after planning stops the mappers', async () => {
  const { root, request } = setUp();
  const { plan } = await draftPlan(folderStorage, parseRequest(request), planSettings(root));
  writeFileSync(`${root}/key`, `${KEY}, changed`);
  await expect(plannedPseudonyms(folderStorage, plan)).rejects.toThrow('key: changed during the run');
});

test.each([
  [(root) => ({ pseudonymise: `${root}/none` }), 'none: no such key file'],
  [(root) => ({ pseudonymise: `${root}/short` }), 'short: a key has 16 to 4096 bytes'],
  [(root) => ({ input: [`${root}/in`, `${root}/key`] }), 'must be kept apart from the input and the results'],
  [(root) => ({ output: root, force: true }), 'must be kept apart from the input and the results'],
  [() => ({ keepOriginal: true }), '--keep-original does not go with --pseudonymise'],
])('refuses a key or an option that would not protect anyone (%#)', async (fields, message) => {
  const { root, request } = setUp();
  writeFileSync(`${root}/short`, 'hunter2\n');
  await expect(runEngine({ ...request, ...fields(root) })).rejects.toThrow(message);
});
