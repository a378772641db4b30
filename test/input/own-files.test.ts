import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { uploadInputs } from '../../cli/cloud/upload.ts';
import { streamLocally } from '../../cli/stream/local.ts';
import { parseStreamOptions } from '../../cli/stream/options.ts';
import { newDataLocation, receiptLocation, STAGES, workLayout } from '../../shared/batch/layout.ts';
import { UPLOAD_SLOTS } from '../../shared/deployment/names.ts';
import { STREAM_PREFIXES } from '../../shared/deployment/stream-names.ts';
import { hasInput, listInputs } from '../../shared/input/listing.ts';
import { parseRequest } from '../../shared/request.ts';
import { anyStorage } from '../../shared/storage/any.ts';
import { folderStorage } from '../../shared/storage/folder.ts';
import { readJson, writeBytes, writeJson } from '../../shared/storage/objects.ts';
import { S3Storage } from '../../shared/storage/s3.ts';
import { deployed } from '../functions/deployed.ts';
import { runEngine } from '../support/engine.ts';
import { tempFolder } from '../support/files.ts';
import { startS3 } from '../support/s3.ts';

const TWEETS = readFileSync('samples/tweets.jsonl');
const RECORDS = 116;
const PASSED_OVER = expect.stringMatching(/^passed over \d+ files? of Tallybird's own output/);
const spanish = (input, rest = {}) => ({ input: [input].flat(), languages: ['es'], ...rest });
const listed = async (folder, ...inputs) => {
  const { objects } = await listInputs(
    folderStorage,
    inputs.length ? inputs.map((name) => join(folder, name)) : [folder],
  );
  return objects.map(({ location }) => location.slice(folder.length + 1));
};

test('a run into its own input folder gives the same counts every time, and says what it passed over', async () => {
  const folder = tempFolder({ 'a.jsonl': TWEETS });
  const request = spanish(folder, { output: folder, force: true });
  const first = await runEngine(request, { cache: folder });
  const second = await runEngine(request, { cache: folder });
  expect(second.results).toEqual(first.results);
  expect(second.stats).toMatchObject({ files: 1, records: RECORDS });
  expect([first.warnings, second.warnings]).toEqual([[], [PASSED_OVER]]);
});

test("a user's files in the folders of the cache and the output are read", async () => {
  const folder = tempFolder({ '2019/a.jsonl': TWEETS, '2020/b.jsonl': TWEETS, 'c.jsonl': TWEETS });
  const request = spanish(folder, { output: `${folder}/2020`, force: true });
  for (const _ of [1, 2]) {
    const { stats } = await runEngine(request, { cache: `${folder}/2019` });
    expect(stats).toMatchObject({ files: 3, records: 3 * RECORDS });
  }
});

test('earlier results are read only where they are named', async () => {
  const folder = tempFolder({ 'a.jsonl': TWEETS });
  await runEngine(spanish(folder, { output: `${folder}/results` }));
  const filtered = 'results/filter-es.jsonl';
  expect(await listed(folder)).toEqual(['a.jsonl']);
  expect(await listed(folder, '**/*.jsonl')).toEqual(['a.jsonl']);
  expect(await listed(folder, '', filtered)).toEqual(['a.jsonl', filtered]);
  expect(await listed(folder, '*/filter-*.jsonl')).toEqual([filtered]);
  await expect(listed(folder, 'results')).rejects.toThrow(/nothing but Tallybird's own output/);
  await expect(listed(folder, 'res*')).rejects.toThrow(/nothing but Tallybird's own output/);
  expect(await hasInput(folderStorage, `${folder}/results/`)).toBe(false);
});

test.each(['', '/second-round'])('every working file of a run is known as its own (%j)', async (round) => {
  const folder = tempFolder({ 'a.jsonl': TWEETS, 'work/plan.json': '{"version":2,"runId":"a"}' });
  const { plan, faulted, manifest, failure, orders, merged, passedOn, ranked, published, ...single } = workLayout(
    `${folder}/work${round}`,
  );
  const outputs = [`${faulted}a1`, merged(0), passedOn(0, 0), ranked(0), published('render', 0), published('join', 0)];
  const locations = [
    ...Object.values(single),
    ...STAGES.flatMap((stage) => [manifest(stage), failure(stage), orders(stage)]),
    ...outputs.flatMap((output) => [receiptLocation(output), newDataLocation(output)]),
  ];
  for (const location of locations) await writeBytes(folderStorage, location, '{}');
  expect(await listed(folder)).toEqual(['a.jsonl']);
});

test("a user's files that only have the names of Tallybird's are read", async () => {
  const files = {
    '2026-06-20T19-59-40.000Z.json': '{"id_str":"1","text":"a"}',
    'days/2026-06-20.json': '{"version":1,"text":"a"}',
    'hashtags.csv': 'text\n#a',
    'latest.json': '{"version":1,"results":[]}',
    lock: 'The lock and the key',
    'plan.json': '{"version":1}',
    'splits.jsonl': '{}',
    'state.json': '{"version":1,"settings":{}}',
    'summary.json': '{"outputs":["hashtags.csv"]}',
  };
  expect(await listed(tempFolder(files))).toEqual(Object.keys(files));
});

test("a stream passes over its windows and state in the watched folder, and reads the user's files there", async () => {
  const folder = tempFolder({ 'out/a.jsonl': TWEETS, 'state/b.jsonl': TWEETS });
  await runEngine(spanish(`${folder}/out`, { output: `${folder}/results` }));
  const options = parseStreamOptions({
    sources: [folder],
    output: `${folder}/out`,
    state: `${folder}/state`,
    force: true,
  });
  const warnings = [];
  const stopper = new AbortController();
  const done = streamLocally(options, async () => {}, { signal: stopper.signal, warn: (text) => warnings.push(text) });
  const counted = async () =>
    Object.keys((await readJson(folderStorage, `${folder}/state/state.json`)).position.cursors[folder].counted);
  await vi.waitFor(async () => expect(await counted()).toHaveLength(2), 10_000);
  expect(await listed(folder)).toEqual(['out/a.jsonl', 'state/b.jsonl']);
  stopper.abort();
  await done;
  expect(await counted()).toEqual([`${folder}/out/a.jsonl`, `${folder}/state/b.jsonl`]);
  expect(warnings.filter((text) => !text.includes('--lateness'))).toEqual([PASSED_OVER]);
}, 15_000);

test("a stream's panes, the notes of a question's days and the slots of uploads are known as its own", async () => {
  const folder = tempFolder({ 'a.jsonl': TWEETS });
  const options = parseStreamOptions({ sources: [`${folder}/a.jsonl`], state: `${folder}/state`, jobs: ['words'] });
  await streamLocally(options, async () => {}, { warn() {} });
  expect(readdirSync(`${folder}/state/panes`)).not.toEqual([]);
  await writeBytes(
    folderStorage,
    `${folder}/${STREAM_PREFIXES.panes}${'0a'.repeat(8)}/10000/shardId-000000000000/1-49`,
    'x',
  );
  await writeJson(folderStorage, `${folder}/results/questions/daily/days/2026-06-20.json`, {
    version: 1,
    question: '0a'.repeat(8),
  });
  await writeJson(folderStorage, `${folder}/${UPLOAD_SLOTS}0.json`, { runId: 'upload-1', takenMs: 0 });
  expect(await listed(folder)).toEqual(['a.jsonl']);
});

test('a whole bucket is read without its results, partials and working files', async () => {
  const s3 = await startS3();
  onTestFinished(s3.stop);
  const storage = new S3Storage(s3.client);
  await writeBytes(storage, 's3://bucket/a.jsonl', TWEETS);
  await writeJson(storage, 's3://bucket/latest.json', { version: 1, results: 's3://bucket/results/' });
  await runEngine(spanish('s3://bucket/', { output: 's3://bucket/results' }), { storage, scratch: 's3://bucket' });
  const { objects, warnings } = await listInputs(storage, ['s3://bucket']);
  expect([objects.map(({ location }) => location), warnings]).toEqual([['s3://bucket/a.jsonl'], [PASSED_OVER]]);
});

test('an upload leaves earlier results at home, and the summary on AWS says so', async () => {
  const folder = tempFolder({ 'results/a.jsonl': TWEETS });
  const request = spanish(folder, { output: `${folder}/results`, force: true });
  await runEngine(request);
  const { storage, run } = await deployed();
  vi.spyOn(anyStorage, 'stat').mockImplementation((location) =>
    (location[0] === '/' ? folderStorage : storage).stat(location),
  );
  vi.spyOn(anyStorage, 'create').mockImplementation((location) => storage.create(location));
  onTestFinished(() => void vi.restoreAllMocks());
  const { uploaded, notes } = await uploadInputs(parseRequest(request), 'my-bucket', {});
  await writeJson(storage, 's3://my-bucket/work/run-1/upload-notes.json', notes);
  const { reply } = await run('run-1', { input: uploaded.input });
  expect(await readJson(storage, reply.summary)).toMatchObject({
    stats: { records: RECORDS },
    warnings: [PASSED_OVER],
  });
});
