import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NUMBER } from '../../shared/engine/value-types.ts';
import { copiedText } from '../../shared/jobs/copies.ts';
import { Timeline } from '../../shared/jobs/together/shares.ts';
import { reportView } from '../../shared/results/report/view.ts';
import { decodeParts, KeyBuilder } from '../../shared/tally/key.ts';
import { runCli } from '../support/cli.ts';
import { post } from '../support/conversation.ts';
import { runEngine, runOnFiles } from '../support/engine.ts';
import { jsonLines, tempFolder } from '../support/files.ts';
import { naivePairs } from '../support/naive-together.ts';

const START_MS = Date.parse('2024-05-01T10:00:07Z');
const JOBS = ['coordination', 'clusters'];

const tweetOf = ({ id, user, second, lang = 'en', tags = [], original }) =>
  post({
    ...{ id: String(id), user: String(user), timeMs: START_MS + 1000 * second, lang, tags },
    ...(original && { retweeted_status: post({ id: String(original), user: '99', tags }) }),
  });

const run = (shares, request, options?) =>
  runOnFiles(
    { 'a.jsonl': jsonLines(shares.map((share, id) => tweetOf({ id, ...share }))) },
    { jobs: JOBS, on: ['hashtag', 'retweet'], within: '10s', minShared: 1, top: 'all', ...request },
    options,
  );

const table = (rows, header = 'id,username,created_at,text') => ({ 'a.csv': [header, ...rows].join('\n') });

test('pairs and clusters are the naive ones, however the work is divided', async () => {
  const anyShare = fc.record({
    user: fc.integer({ min: 5, max: 24 }),
    // In steps of five, many posts are exactly the span apart.
    second: fc.nat(24).map((step) => 5 * step),
    lang: fc.constantFrom('en', 'es'),
    tags: fc.array(fc.constantFrom('owl', 'wren', 'ñu', 'rook'), { maxLength: 3 }),
    original: fc.constantFrom(undefined, undefined, 901, 902),
  });
  const anyRequest = fc.record({
    minShared: fc.integer({ min: 1, max: 2 }),
    crowd: fc.constantFrom(3, 4, 500),
    // Near the limit, a combiner leaves some of its things to the next pass.
    maxPairs: fc.constantFrom(undefined, 600),
    languages: fc.constantFrom(undefined, ['en', 'es']),
    splitSize: fc.integer({ min: 4000, max: 40_000 }),
    partitions: fc.integer({ min: 1, max: 3 }),
  });
  let [pairs, mostClusters] = [0, 0];
  for (const [index, [made, request]] of fc
    .sample(fc.tuple(fc.array(anyShare, { minLength: 50, maxLength: 70 }), anyRequest), {
      seed: 3,
      numRuns: 12,
      unbiased: true,
    })
    .entries()) {
    // Some posts were collected twice.
    const shares = made
      .map((share, id) => ({ ...share, id }))
      .flatMap((share) => (share.id % 9 ? share : [share, share]));
    const { results } = await run(shares, request, { tallyBudgetBytes: index % 4 ? 2 ** 30 : 6000 });
    expect(results).toMatchObject(naivePairs(shares, { ...request, withinSeconds: 10, startMs: START_MS }));
    pairs += results.coordination.length;
    mostClusters = Math.max(mostClusters, results.clusters.length);
  }
  expect(pairs).toBeGreaterThan(100);
  expect(mostClusters).toBeGreaterThan(2);
}, 60_000);

const sharing = (tag, users, second = 0) => users.map((user) => ({ user, second, tags: [tag] }));

test('a thing is viral from one account above the crowd, and is named once', async () => {
  const shares = [...sharing('few', [1, 2]), ...sharing('many', [3, 4]), ...sharing('many', [5], 10)];
  const { results, warnings } = await run(shares, { crowd: 2, partitions: 3 });
  expect(results.coordination).toMatchObject([{ source: 'user1', target: 'user2' }]);
  expect(warnings).toEqual([expect.stringMatching(/viral.*: hashtag many \(3 records\)$/)]);
});

test('warnings name only the five most viral things', async () => {
  const { warnings } = await run(
    [...'abcdefg'].flatMap((tag) => sharing(tag, [1, 2])),
    { crowd: 1, jobs: ['clusters'] },
  );
  expect(warnings.filter((warning) => warning.includes('viral'))).toHaveLength(6);
  expect(warnings.join()).toContain('2 more things');
});

test('work above the limit is refused, counted over all partitions', async () => {
  const shares = [...'abcdefgh'].flatMap((tag) => sharing(tag, [1, 2, 3]));
  expect((await run(shares, { maxPairs: 48, partitions: 4 })).results.coordination).toHaveLength(3);
  await expect(run(shares, { maxPairs: 47, partitions: 4 })).rejects.toThrow(/48 pairs.*--within.*--crowd.*--on/);
});

test('a refused run is not read again from the cache, and gives the rows of a fresh one', async () => {
  const shares = [...sharing('a', [1, 2, 3]), ...sharing('b', [1, 2], 30), ...sharing('c', [4, 5], 30)];
  const input = [tempFolder({ 'a.jsonl': jsonLines(shares.map((share, id) => tweetOf({ id, ...share }))) })];
  const request = { input, jobs: JOBS, on: ['hashtag'], splitSize: 2000, partitions: 2 };
  const cache = tempFolder();
  await expect(runEngine({ ...request, maxPairs: 9 }, { cache })).rejects.toThrow('10 pairs');
  const smaller = { ...request, crowd: 2, minShared: 1 };
  const { results, stats, warnings } = await runEngine(smaller, { cache });
  expect(stats.reusedBytes).toBe(stats.bytes);
  expect(results.coordination).toHaveLength(2);
  expect(await runEngine(smaller)).toMatchObject({ results, warnings });
  expect((await runEngine({ ...smaller, on: ['link'] }, { cache })).results.coordination).toEqual([]);
});

test('an account that repeats a thing is listed at most twice around a share', () => {
  const messages = Array.from({ length: 300 }, (_, second) => {
    const { bytes, data, length } = new KeyBuilder().set([second % 50 ? 'owl' : 'wren', NUMBER.encode(1000 * second)]);
    return { bytes, data, start: 0, end: length };
  });
  const accountsAround = new Timeline(messages).accountLists(20_000);
  for (let second = 0; second < 300; second++) {
    const { data, start, end } = accountsAround(1000 * second);
    const accounts = decodeParts(Buffer.from(data.buffer), start, end);
    expect(accounts.length).toBeLessThanOrEqual(3);
    expect(accounts).toContain('owl');
    expect(accounts.includes('wren')).toBe(second <= 270 && (second + 20) % 50 <= 40);
  }
});

test('the versions of an edited post count once', async () => {
  const versions = [1, 1, 2, 2].map((user, id) => ({
    ...tweetOf({ id: 10 + id, user, second: id, tags: ['a'] }),
    edit_history: { initial_tweet_id: String(user) },
  }));
  const { results } = await runOnFiles(
    { 'a.jsonl': jsonLines(versions) },
    { jobs: JOBS, on: ['hashtag'], minShared: 1 },
  );
  expect(results).toMatchObject({ coordination: [{ count: 1 }], clusters: [{ count: 2 }] });
});

const TEXT = 'claim your free ferry ticket today';

test.each([
  ['id,username,text', `1,owl,${TEXT}`, /no post has a time;.*--time-column/],
  ['id,created_at,text', `1,2024-05-01T10:00:07Z,${TEXT}`, /no post has an author;.*--user-column/],
  ['id,text', `1,${TEXT}`, /no post has an author or a time/],
])('a table with only %s says what is missing', async (header, row, reason) => {
  const { whyEmpty } = await runOnFiles(table([row], header), { jobs: JOBS });
  expect(whyEmpty).toEqual({ coordination: expect.stringMatching(reason), clusters: expect.stringMatching(reason) });
});

test.each([
  ['2024-05-01', '60s', 'dates alone'],
  ['2024-05-01', '1d', undefined],
  ['2024-05-01T10:01Z', '59s', 'whole minutes'],
  ['2024-05-01T10:01Z', '60s', undefined],
])('times such as %s with --within %s are warned of as %s', async (time, within, what) => {
  const rows = ['owl', 'wren'].map((name, id) => `${id},${name},${time},${TEXT}`);
  const { warnings } = await runOnFiles(table(rows), { jobs: JOBS, within, minShared: 1 });
  expect(warnings).toEqual(what ? [expect.stringContaining(what)] : []);
});

test('an account is paired under its newest handle, and never with itself or with nobody', async () => {
  const rows = ['1,7,old', '2,7,older', '3,8,owl', '4,,[deleted]'].map((who) => `${who},2024-05-01T10:00:07Z,${TEXT}`);
  const files = table([...rows, '5,7,New,2024-06-01T10:00:07Z,hello'], 'id,user_id,username,created_at,text');
  const { results } = await runOnFiles(files, { jobs: JOBS, minShared: 1 });
  expect(results.coordination).toMatchObject([{ source: 'new', target: 'owl', count: 1 }]);
  expect(results.clusters).toMatchObject([{ members: ['new', 'owl'], count: 3, example: `text ${TEXT}` }]);
});

test("a namesake's label selects its posts, also those under an older handle", async () => {
  const rows = ['1,7,old', '2,8,Ada', '3,9,owl'].map((who) => `${who},2024-05-01T10:00:07Z,${TEXT}`);
  const files = table([...rows, '4,7,ada,2024-06-01T10:00:07Z,hello'], 'id,user_id,username,created_at,text');
  const { results } = await runOnFiles(files, { jobs: ['clusters'], minShared: 1 });
  expect(results.clusters).toMatchObject([{ members: ['ada (7)', 'ada (8)', 'owl'], userIds: ['7', '8', '9'] }]);
  const idsOf = async (request) =>
    (await runOnFiles(files, { sample: 9, ...request })).results.sample.map(({ tweetId }) => tweetId).sort();
  expect(await idsOf({ where: ['user=ada (7),owl'] })).toEqual(['1', '3', '4']);
  expect(await idsOf({ where: ['user!=ada (7)'] })).toEqual(['2', '3']);
  expect(await idsOf({ user: ['ada (7)'] })).toEqual(['1', '4']);
});

test("the files for Gephi give each account's cluster", async () => {
  const output = join(tempFolder(), 'out');
  await run([...sharing('a', [1, 2]), ...sharing('b', [2, 3]), ...sharing('c', [4, 5])], { output, top: 1 });
  const gexf = readFileSync(join(output, 'coordination.gexf'), 'utf8');
  expect(
    [...gexf.matchAll(/<node id="user(\d)".*value="user(\d)"/g)].map(([, node, cluster]) => node + cluster),
  ).toEqual(['11', '21', '31', '44', '54']);
  expect(readFileSync(join(output, 'coordination-edges.csv'), 'utf8')).toContain('user2,user3,1,Undirected,user1\n');
});

test("the printed command selects a cluster's posts, whatever its names hold", async () => {
  const names = ["-o'wl $(echo x)", 'wr,en\u001b!'];
  const rows = [...names, 'rook'].map((name, id) => `${id},"${name}",2024-05-01T10:00:0${id}Z,${TEXT} ${id === 2},a`);
  const cwd = tempFolder({ "it's.csv": ['id,username,created_at,said,side', ...rows].join('\n') });
  const flags = ['--text-column', 'said', '--where', 'side=a,b', '--jobs', 'clusters', '--min-shared', '1'];
  const { stdout } = await runCli(['run', "it's.csv", ...flags], { cwd });
  expect(stdout).toContain('no proof of bots');
  expect(stdout).not.toContain('\u001b');
  const words = execFileSync('bash', ['-c', `printf '%s\\0' ${/tallybird (run .*)/.exec(stdout)![1]}`]);
  const shown = await runCli([...words.toString().split('\0').slice(0, -1), '--json'], { cwd });
  expect(
    JSON.parse(shown.stdout)
      .results.sample.map(({ handle }) => handle)
      .sort(),
  ).toEqual(names);
});

test('the report places each share, and gives no command under pseudonyms', async () => {
  const shares = [...sharing('a', [1, 2]), ...sharing('b', [1], 30), ...sharing('b', [2], 40)];
  const [plain] = reportView(await run(shares, {})).clusters[0].clusters;
  expect(plain.lanes).toEqual([
    { name: 'user1', places: [0, 0.75] },
    { name: 'user2', places: [0, 1] },
  ]);
  const pseudonymise = join(tempFolder({ key: 'k'.repeat(64) }), 'key');
  const summary = await run(shares, { pseudonymise });
  expect(reportView(summary).clusters[0].clusters).toMatchObject([{ title: plain.title, command: undefined }]);
  expect(JSON.stringify(summary.results)).not.toMatch(/user[12]/);
});

test('the default report says what it did not check', async () => {
  const uncheckedBy = async (jobs) =>
    reportView(await runOnFiles(table([`1,owl,,${TEXT}`]), { input: ['a.csv'], jobs })).unchecked;
  expect(await uncheckedBy(undefined)).toEqual({
    text: expect.stringContaining('did not check for copied texts or coordination'),
    command: 'tallybird run a.csv --jobs copies,clusters',
  });
  expect(await uncheckedBy(['default', 'copies', 'clusters'])).toBeUndefined();
});

test.each([
  [`.@owl (@wren) ${TEXT}`, false, TEXT],
  [`${TEXT},@owl  https://a.example`, false, `${TEXT},`],
  [`${TEXT} owl@a.example`, false, `${TEXT} owl@a.example`],
  ["Claim 2 free… ferry-tickets ❤️ to\u200bday! Can't #win", true, 'claim free ferry tickets today cant'],
  ['too short 1234567890 1234567890', true, undefined],
])('%j is compared, with loose %s, as %j', (text, isLoose, compared) => {
  expect(copiedText(text, isLoose)).toBe(compared);
});
