import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import loadSqlite from 'sql.js';
import { expect, test } from 'vitest';
import { unansweredDays } from '../../shared/batch/aws/questions.ts';
import { grantsOf, resolveInCloud } from '../../shared/deployment/grants.ts';
import { parseRequest } from '../../shared/request.ts';
import { readJson, writeBytes } from '../../shared/storage/objects.ts';
import { postsOn } from '../support/days.ts';
import { jsonLines } from '../support/files.ts';
import { someTweets } from '../support/random-tweets.ts';
import { deployed, lambdaEvent, listen } from './deployed.ts';

const tweets = jsonLines(someTweets(30));
const grants = grantsOf({ readLocations: ['s3://news/gkg'], writeLocations: [] });
const resolved = (request) => resolveInCloud(parseRequest(request), 'own', grants, 'run-1');

test.each(readdirSync('events').filter((name) => name.endsWith('.json')))(
  'the example %s runs unedited on any stack',
  (name) => {
    const { input, output } = resolved(JSON.parse(readFileSync(`events/${name}`, 'utf8')));
    expect([...input, output]).toEqual([expect.stringMatching(/^s3:\/\/own\/input\//), 's3://own/results/run-1/']);
  },
);

test.each([
  [{ input: ['s3://news/gkg2/'] }, /"readLocations"/],
  [{ input: ['s3://own-other/input/'] }, /"readLocations"/],
  [{ input: ['*'] }, /"readLocations"/],
  [{ input: ['/etc/hosts'] }, /"readLocations"/],
  [{ input: ['input/../work/'] }, /mean nothing/],
  [{ input: ['input/'], dictionary: 'partials/x' }, /"readLocations"/],
  [{ input: ['input/'], output: 's3://news/gkg/' }, /"writeLocations"/],
  [{ input: ['input/'], tables: 'tables/a' }, /"writeLocations"/],
  [{ input: ['https://example.org/rss'] }, /cannot fetch a URL.*"feeds"/],
])('the request %j is refused with the setting that would grant it', (request, message) => {
  expect(() => resolved(request)).toThrow(message);
});

test.each([
  ['lang', 'languages'],
  ['skip-unreadable', 'skipUnreadable'],
  ['timezon', 'timezone'],
])('the key %s is refused with a word of %s', (key, meant) => {
  expect(() => resolved({ input: ['input/'], [key]: 'x' })).toThrow(`did you mean "${meant}"?`);
});

test('a run may write under totals/, but not where the compactor works', () => {
  const around = { read: ['input/'], write: ['totals/'], reserved: ['totals/log/'] };
  const outputOf = (output) => resolveInCloud(parseRequest({ input: ['input/'], output }), 'own/x', around, 'r').output;
  expect(outputOf('totals/logs')).toBe('s3://own/x/totals/logs/');
  for (const output of ['totals/log', 's3://own/x/totals/log/a'])
    expect(() => outputOf(output)).toThrow("the stream's totals");
});

test('bad input fails the run at the publisher with its one-line cause, and publishes nothing', async () => {
  const { run, invoke, storage } = await deployed({ 'input/cut.gz': gzipSync(tweets).subarray(0, 300) });
  const { error } = await run('run-1', { input: ['input'] });
  expect(error).toEqual({
    name: 'InputError',
    message: expect.stringMatching(/^s3:\/\/my-bucket\/input\/cut\.gz: .*cut off/),
    stack: '',
  });
  expect(await storage.list('s3://my-bucket/results/').next()).toMatchObject({ done: true });
  const { stderr } = await invoke('combiner', {
    work: 's3://my-bucket/work/run-1',
    stage: 'combine',
    task: { index: 0 },
  });
  expect(stderr.match(/(?<="message":")[^"]*/g)).toEqual([error.message]);
});

test('a repeated upload event starts one run, a new version another, and a stale event none', async () => {
  const event = lambdaEvent('upload');
  const { object } = event.detail;
  const location = `s3://my-bucket/${object.key}`;
  const { invoke, executions, storage } = await deployed({ [object.key]: 'x' });
  const withObject = (changes) => ({
    Records: [{ body: JSON.stringify({ ...event, detail: { ...event.detail, object: { ...object, ...changes } } }) }],
  });
  await invoke('starter', withObject({}));
  const repeat = await invoke('starter', withObject({ key: 'input/a+b%2Bc%2520%C3%A9.jsonl' }));
  expect(repeat.logs).toMatchObject([{ message: 'already started', runId: expect.stringMatching(/^[\w-]{1,80}$/) }]);
  expect([...executions.values()]).toEqual([{ top: 3, input: [location] }]);

  await writeBytes(storage, location, 'y');
  await invoke('starter', withObject({ sequencer: '01' }));
  expect(executions.size).toBe(1);
  await invoke('starter', withObject({ etag: (await storage.stat(location)).etag }));
  expect(executions.size).toBe(2);
});

test('an upload that finds no free slot goes back in the queue, and starts once a run has ended', async () => {
  const { invoke, executions, running, queued } = await deployed({ 'input/a': 'x', 'input/b': 'x' });
  const uploadOf = (key) => JSON.stringify({ detail: { bucket: { name: 'my-bucket' }, object: { key } } });
  const deliver = (body) => invoke('starter', { Records: [{ body }] }, { REMAINING_MS: '16500' });
  await deliver(uploadOf('input/a'));
  running.add([...executions.keys()][0]);
  const { error } = await deliver(uploadOf('input/b'));
  expect([error, executions.size, queued]).toEqual([undefined, 1, [uploadOf('input/b')]]);
  running.clear();
  await deliver(queued.pop());
  expect([executions.size, queued]).toEqual([2, []]);
});

test('an empty prefix is a quiet "no input"', async () => {
  const { invoke, executions } = await deployed({ 'input/_SUCCESS': 'x', 'input/README.md': 'x' });
  const { error, logs, metrics } = await invoke('scheduler', lambdaEvent('schedule'));
  expect([error, executions.size]).toEqual([undefined, 0]);
  expect(logs).toMatchObject([{ level: 'INFO', message: 'no input' }]);
  expect(metrics).toMatchObject([{ name: 'SchedulesHandled', value: 1 }]);
});

test('the schedule fetches feeds, and a dead one is named and keeps the pointer where it was', async () => {
  const site = await listen((request, response) =>
    request.url === '/live' ? response.end(readFileSync('samples/news.xml')) : response.writeHead(404).end(),
  );
  const feeds = ['live', 'dead'].map((label) => ({ label, url: `${site}/${label}` }));
  const { invoke, executions, run, storage } = await deployed(
    { 'input/a.jsonl': tweets },
    { TALLYBIRD_FEEDS: JSON.stringify(feeds) },
  );
  await invoke('scheduler', lambdaEvent('schedule'));
  const { reply, logs } = await run(...[...executions][0]);
  expect(reply).toMatchObject({ complete: false, results: 's3://my-bucket/results/scheduled/2026-06-21T03-00-00Z/' });
  expect(logs).toMatchObject([{ runId: 'scheduled-2026-06-21T03-00-00Z' }]);
  const summary = await readJson(storage, reply.summary);
  expect(summary.missingSources).toEqual([expect.stringMatching(/^feed dead .*404/)]);
  expect(Math.min(summary.results.entities.length, summary.results.bigrams.length)).toBeGreaterThan(0);
  expect(await storage.stat('s3://my-bucket/results/scheduled/latest.json')).toBeUndefined();
});

test('a scheduled run that skipped an unreadable file is counted in a metric, and leaves the pointer alone', async () => {
  const { run, storage } = await deployed({
    'input/a.jsonl': tweets,
    'input/cut.gz': gzipSync(tweets).subarray(0, 30),
  });
  const output = 'results/scheduled/2026-06-21T03-00-00Z';
  const { reply, metrics } = await run('scheduled-1', { input: ['input/'], output, skipUnreadable: true });
  expect(reply.complete).toBe(false);
  expect(metrics.find(({ name }) => name === 'UnreadableFiles').value).toBe(1);
  expect(await storage.stat('s3://my-bucket/results/scheduled/latest.json')).toBeUndefined();
});

test('a scheduled run over the same files and settings writes nothing, and any change makes a new one', async () => {
  const { run, invoke, storage } = await deployed({ 'input/a.jsonl': tweets });
  const onDay = (day, more) => ({ input: ['input/'], output: `results/scheduled/2026-06-0${day}T03-00-00Z`, ...more });
  const plan = async (day, more) => (await invoke('planner', { runId: `s${day}`, request: onDay(day, more) })).reply;
  const { cloud, ...first } = (await run('s1', onDay(1))).reply;
  expect(await plan(2)).toEqual({ ...first, unchanged: true });
  expect(await plan(3, { top: 4 })).toHaveProperty('tasks');
  await writeBytes(storage, 's3://my-bucket/input/a.jsonl', tweets + tweets);
  expect(await plan(4)).toHaveProperty('tasks');
});

test("a run over the request's or the stack's limit is refused before anything is written", async () => {
  const { invoke, storage } = await deployed({ 'input/a.jsonl': tweets });
  const plan = (maxDollars, env) => invoke('planner', { runId: 'r', request: { input: ['input/'], maxDollars } }, env);
  expect((await plan(1e-5)).error.message).toMatch(
    /estimated at \$0\.00.*storage\), and "maxDollars" allows \$0\.00001/,
  );
  expect((await plan(5, { TALLYBIRD_MAX_DOLLARS: '1e-5' })).error.message).toContain('the stack setting "maxDollars"');
  expect(await storage.list('s3://my-bucket/work/').next()).toMatchObject({ done: true });
});

test('a mapper near its deadline names its file, and ends without an error that would be retried', async () => {
  const { invoke, storage } = await deployed({ 'input/slow': tweets });
  const { reply: plan } = await invoke('planner', { runId: 'r', request: { input: ['input/'] } });
  const [task] = await readJson(storage, `s3://my-bucket/${plan.manifests.map}`);
  const mapped = await invoke('mapper', { work: plan.work, stage: 'map', task }, { REMAINING_MS: '30000' });
  expect(mapped.reply).toEqual({});
  const { error } = await invoke('publisher', plan);
  expect(error.message).toMatch(/^s3:\/\/my-bucket\/input\/slow: .*15 minutes; give a smaller "splitSize"/);
});

test('a planner near its deadline names the file that it was cutting, in an error that is not retried', async () => {
  const { invoke } = await deployed({ 'input/large': tweets });
  const event = { runId: 'r', request: { input: ['input/'], splitSize: 100 } };
  expect((await invoke('planner', event, { REMAINING_MS: '30000' })).error).toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(/^s3:\/\/my-bucket\/input\/large: the planner .* a part of the input first/),
  });
});

test('a question counts back from the time that it was due, and has results, a pointer, tables and notes of its own', async () => {
  const request = { input: ['input/{yyyy}/{MM}/{dd}/'], last: '1d', jobs: ['hashtags'], tables: 'tables/daily' };
  const question = { name: 'daily', request };
  const { invoke, executions, run, storage } = await deployed(
    { 'input/2026/06/20/a': jsonLines([...postsOn('2026-06-19', 1), ...postsOn('2026-06-20')]) },
    {
      TALLYBIRD_QUESTION: JSON.stringify(question),
      TALLYBIRD_GRANTS: JSON.stringify(grantsOf({ readLocations: [], writeLocations: [], tables: true })),
    },
  );
  const { metrics } = await invoke('scheduler', lambdaEvent('schedule'));
  expect(metrics).toMatchObject([{ name: 'SchedulesHandled-daily' }]);
  const { reply } = await run(...[...executions][0]);
  expect(reply).toMatchObject({
    results: 's3://my-bucket/results/questions/daily/2026-06-21T03-00-00Z/',
    stats: { selected: 12 },
  });
  expect(await readJson(storage, 's3://my-bucket/results/questions/daily/latest.json')).toMatchObject({
    summary: reply.summary,
  });
  expect(await storage.stat('s3://my-bucket/tables/daily/hashtags/day=2026-06-20/tallybird.parquet')).toBeDefined();
  expect(await unansweredDays(storage, 'my-bucket', question, { from: '2026-06-19', to: '2026-06-20' })).toEqual([
    '2026-06-19',
  ]);
}, 120_000);

test.each([
  ['FAILED', '{"question":{"name":"daily"}}', { status: 'failed', question: 'daily', error: 'a.gz: is cut off' }],
  ['ABORTED', '[]', { status: 'aborted', question: null, error: 'the execution ended as ABORTED' }],
])('a run that ended as %s is announced with its reason', async (status, input, expected) => {
  const { invoke } = await deployed();
  const cause =
    status === 'FAILED' ? JSON.stringify({ errorType: 'InputError', errorMessage: 'a.gz: is cut off' }) : null;
  const { reply } = await invoke('announcer', {
    detail: { executionArn: 'arn', name: 'r', status, input, output: null, cause },
  });
  expect(reply).toMatchObject({ stack: 'Tallybird', run: 'r', complete: false, results: null, ...expected });
});

test('the readers that are loaded on demand are in the bundles', async () => {
  const sql = "create table a (text); create table b (text); insert into b values ('last ferry')";
  const { run, storage } = await deployed({
    'input/a.db': Buffer.from(new (await loadSqlite()).Database().run(sql).export()),
    'input/b.xz': Buffer.from(
      '/Td6WFoAAATm1rRGAgAhAQwAAACPmEGcAQANMQlmaXJzdCBsaWdodAoAAABaFN76MlHmqQABJg4IG+AEH7bzfQEAAAAABFla',
      'base64',
    ),
    'input/c.csv': iconv.encode(`text\n${'今天晚上港口有灯会，我们一起坐渡轮去看\n'.repeat(2)}`, 'gbk'),
  });
  await run('run-1', { input: ['input'], table: 'b' });
  const { stats, warnings } = await readJson(storage, 's3://my-bucket/results/run-1/summary.json');
  expect([stats.records, warnings.join()]).toEqual([4, expect.stringContaining('gb18030')]);
});
