import { execFileSync } from 'node:child_process';
import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { draftPlan } from '../../shared/batch/plan/plan.ts';
import { parseRequest } from '../../shared/request.ts';
import { ResultFolder } from '../../shared/results/folder.ts';
import { folderStorage } from '../../shared/storage/folder.ts';
import { readBytes, writeBytes } from '../../shared/storage/objects.ts';
import { S3Storage } from '../../shared/storage/s3.ts';
import { CLI, runCli } from '../support/cli.ts';
import { planSettings, runEngine } from '../support/engine.ts';
import { jsonLines, tempFolder } from '../support/files.ts';
import { someTweets } from '../support/random-tweets.ts';
import { startS3 } from '../support/s3.ts';

const s3 = await startS3();
afterAll(s3.stop);
const posts = jsonLines(someTweets(30));

/** The files of a result folder, with `mark` in each. */
function resultSet(mark, names) {
  const summary = JSON.stringify({ version: 1, results: {}, request: { input: [mark] }, outputs: names });
  return { 'summary.json': summary, ...Object.fromEntries(names.map((name) => [name, mark])) };
}

function write(storage, folder, files) {
  return ResultFolder.write(storage, folder, async (results) => {
    for (const [name, text] of Object.entries(files)) await (await results.create(name)).write(text);
  });
}

async function contents(storage, folder) {
  const files = {};
  for await (const { location } of storage.list(folder))
    files[location.slice(folder.length + 1)] = String(await readBytes(storage, location));
  return files;
}

/** Fails at its `step`th change, and if it `dies`, at every later one too. */
function failing(storage, step, dies) {
  const change =
    (act) =>
    async (...args) => {
      if (step-- === 0 || (dies && step < 0)) throw new Error('injected');
      return act(...args);
    };
  return Object.assign(Object.create(storage), {
    remove: change((location) => storage.remove(location)),
    link: storage.link && change(storage.link),
    async create(location) {
      const writer = await storage.create(location);
      return Object.assign(
        Object.create(writer),
        { close: change(writer.close.bind(writer)) },
        {
          write: writer.write.bind(writer),
          copy: writer.copy.bind(writer),
        },
      );
    },
    hasFailed: () => step < 0,
  });
}

const [earlier, later] = [resultSet('earlier', ['a.csv']), resultSet('later', ['a.csv', 'b.csv'])];

describe.each([
  ['a folder', folderStorage, tempFolder],
  ['S3', new S3Storage(s3.client), () => `s3://bucket/${Math.random().toString(36).slice(2)}`],
])('in %s', (_, storage, newRoot) => {
  const plan = (root, request) =>
    draftPlan(storage, parseRequest({ output: `${root}/out`, force: true, ...request }), planSettings(root)).then(
      () => 'planned',
    );

  test('a failure at any step leaves the earlier results or the new ones, and nothing else', async () => {
    for (let step = 0, broken; !broken || broken.hasFailed(); step++) {
      const folder = newRoot();
      for (const [name, text] of Object.entries(earlier)) await writeBytes(storage, `${folder}/${name}`, text);
      broken = failing(storage, step, false);
      const failure = await write(broken, folder, later).catch((error) => error);
      const files = await contents(storage, folder);
      if (failure) expect(files, `step ${step}`).toEqual(earlier);
      else expect(files, `step ${step}`).toMatchObject(later);
    }
  });

  test('a run that reads a result that it would replace is refused while planning', async () => {
    const root = newRoot();
    await write(storage, `${root}/out`, resultSet('name', ['filter-es.jsonl', 'entities.csv']));
    await expect(plan(root, { input: [`${root}/out/filter-es.jsonl`], jobs: ['bigrams'] })).rejects.toThrow(
      'out/filter-es.jsonl: is read by this run',
    );
  });

  test.each([
    ['hashtags.csv', 'mine', {}],
    ['filter-es.jsonl', 'mine', { languages: ['es'] }],
    ['topics.jsonl', 'mine', { jobs: ['topics'] }],
    ['summary.json', 'mine', {}],
    ['summary.json', '{"version":1,"results":{},"outputs":[]}', {}],
  ])("the user's own %s (%s) is refused while planning, and when writing", async (name, text, request) => {
    const root = newRoot();
    await writeBytes(storage, `${root}/posts.jsonl`, posts);
    await writeBytes(storage, `${root}/out/${name}`, text);
    const refusal = `out/${name}: is no result of an earlier run`;
    await expect(plan(root, { input: [`${root}/posts.jsonl`], ...request })).rejects.toThrow(refusal);
    await expect(write(storage, `${root}/out`, { ...later, [name]: 'new' })).rejects.toThrow(refusal);
    expect(await contents(storage, `${root}/out`)).toEqual({ [name]: text });
  });
});

test.each([
  ['earlier results', earlier],
  ['nothing', {}],
])('a process that dies at any step over %s loses none, and the next run tidies up', async (_, before) => {
  for (let step = 0, broken; !broken || broken.hasFailed(); step++) {
    const folder = tempFolder();
    for (const [name, text] of Object.entries(before)) await writeBytes(folderStorage, `${folder}/${name}`, text);
    broken = failing(folderStorage, step, true);
    const failure = await write(broken, folder, later).catch((error) => error);
    const files = await contents(folderStorage, folder);
    if (files['summary.json']) expect(files, `step ${step}`).toMatchObject(failure ? before : later);
    else if (before === earlier) {
      expect(await contents(folderStorage, `${folder}/.tallybird-earlier`), `step ${step}`).toEqual(earlier);
      expect(failure.message).toContain(`whole in ${folder}/.tallybird-earlier`);
    }
    await write(folderStorage, folder, resultSet('last', ['c.csv']));
    expect(await contents(folderStorage, folder), `step ${step}`).toEqual(resultSet('last', ['c.csv']));
  }
});

test('a file with the name of a ranking that this input does not get is left alone', async () => {
  const root = tempFolder({ 'posts.jsonl': posts, 'out/topics.csv': 'mine' });
  await runEngine({ input: [`${root}/posts.jsonl`], output: `${root}/out`, force: true });
  expect(readFileSync(`${root}/out/topics.csv`, 'utf8')).toBe('mine');
});

test('a folder in the place of a new result fails the run and brings the earlier results back', async () => {
  const folder = tempFolder(earlier);
  mkdirSync(join(folder, 'b.csv'));
  await expect(write(folderStorage, folder, resultSet('later', ['a.csv', 'b.csv']))).rejects.toThrow(/b\.csv/);
  expect(await contents(folderStorage, folder)).toEqual(earlier);
  expect(readdirSync(folder)).toEqual(['a.csv', 'b.csv', 'summary.json']);
});

test('an edited summary cannot make a run delete anything outside its folder', async () => {
  const root = tempFolder({ 'mine.txt': 'mine', 'out/deep/mine.txt': 'mine' });
  writeFileSync(`${root}/out/summary.json`, resultSet('edited', ['../mine.txt', 'deep/mine.txt'])['summary.json']);
  await write(folderStorage, `${root}/out`, resultSet('later', []));
  expect([existsSync(`${root}/mine.txt`), existsSync(`${root}/out/deep/mine.txt`)]).toEqual([true, true]);
});

test('no link, option or redirection hides that a run reads what it would replace', async () => {
  const root = tempFolder({ 'posts.jsonl': posts, 'out/filter-es.jsonl': posts, 'out/names.json': '[]' });
  writeFileSync(`${root}/out/summary.json`, resultSet('earlier', ['filter-es.jsonl', 'names.json'])['summary.json']);
  symlinkSync(`${root}/out`, `${root}/other-name`);
  symlinkSync(`${root}/out/filter-es.jsonl`, `${root}/linked.jsonl`);
  for (const request of [
    { input: [`${root}/linked.jsonl`], output: `${root}/out` },
    { input: [`${root}/out/filter-es.jsonl`], output: `${root}/other-name` },
    { input: [`${root}/posts.jsonl`], output: `${root}/out`, dictionary: `${root}/out/names.json` },
  ]) {
    await expect(runEngine({ ...request, jobs: ['users'], force: true })).rejects.toThrow('is read by this run');
  }
  const stdio = [openSync(`${root}/linked.jsonl`, 'r'), 'pipe', 'pipe'];
  const redirected = () =>
    execFileSync(process.execPath, [CLI, 'run', '-', '--out', `${root}/out`, '--force'], { stdio });
  expect(redirected).toThrow('is read by this run');
  closeSync(stdio[0]);
  // This is refused before the stack is looked up, so no stack is needed.
  const cloud = await runCli(['run', 'linked.jsonl', '--out', 'out', '--force', '--cloud'], { cwd: root });
  expect(cloud).toMatchObject({ status: 2, stderr: expect.stringContaining('is read by this run') });
  expect(readFileSync(`${root}/out/filter-es.jsonl`, 'utf8')).toBe(posts);
});

test('feeds --force does not overwrite its own list of feeds', async () => {
  const cwd = tempFolder({ 'feeds.json': '[{"label":"a","url":"http://127.0.0.1:1/"}]' });
  expect(await runCli(['feeds', '--out', 'feeds.json', '--force'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('is the list of feeds that is being read'),
  });
});
