import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../shared/errors.ts';
import { membersWithCompanions } from '../../shared/input/companions.ts';
import { folderStorage } from '../../shared/storage/folder.ts';
import { changedError } from '../../shared/storage/storage.ts';
import { tar, zip } from '../bytes/packing.ts';
import { runCli } from '../support/cli.ts';
import { runEngine, runOnFiles } from '../support/engine.ts';
import { tempFolder } from '../support/files.ts';
import { borrowed } from './reading.ts';

const CREATED = '2024-06-10T08:00:00.000Z';
const original = { id: '11', author_id: '1', text: 'Tide is out #Mudflat', created_at: CREATED };
const retweet = {
  id: '12',
  author_id: '2',
  text: 'RT @wren_ada: Tide is…',
  created_at: CREATED,
  referenced_tweets: [{ type: 'retweeted', id: '11' }],
};
const usersFile = (handle) =>
  JSON.stringify({
    users: [
      { id: '1', username: 'wren_ada' },
      { id: '2', username: handle },
    ],
    tweets: [original],
  });
const ACADEMIC = {
  'data_1800000000000000012.json': JSON.stringify([retweet]),
  query: '#mudflat\n2024-06-01T00:00:00Z\n2024-06-22T23:59:59Z\n',
  'users_1800000000000000012.json': usersFile('finch_bo'),
};

const assigned = (name, records) => `window.YTD.${name}.part0 = ${JSON.stringify(records, null, 2)}`;
const X_ARCHIVE = {
  'data/tweets.js': assigned('tweets', [
    {
      tweet: {
        id_str: '12',
        created_at: 'Mon Jun 10 08:00:01 +0000 2024',
        full_text: 'A long count of… https://t.co/a',
      },
    },
  ]),
  'data/account.js': assigned('account', [
    { account: { accountId: '2', username: 'finch_bo', email: 'bo@example.org' } },
  ]),
  'data/note-tweet.js': assigned('note_tweet', [
    { noteTweet: { createdAt: CREATED, core: { text: 'A short list #Other', hashtags: [{ text: 'Other' }] } } },
    {
      noteTweet: {
        createdAt: CREATED,
        core: { text: 'A long count of waders #Mudflat', hashtags: [{ text: 'Mudflat' }] },
      },
    },
  ]),
};

const REQUEST = { jobs: ['hashtags', 'users'] };
const WHOLE = {
  stats: { records: 1 },
  warnings: [],
  results: { hashtags: [{ hashtag: 'mudflat', count: 1 }], users: [{ userId: '2', handle: 'finch_bo' }] },
};

describe.each([
  ["academictwitteR's folder", ACADEMIC],
  ['an X archive', X_ARCHIVE],
])('%s', (_, files) => {
  const [postsFile] = Object.keys(files);

  it('completes its posts from the files beside them, which are not counted', async () => {
    expect(await runOnFiles(files, REQUEST)).toMatchObject(WHOLE);
    expect(await runOnFiles(files, { ...REQUEST, input: [postsFile], splitSize: 20 })).toMatchObject(WHOLE);
  });

  it('does so in an archive, where those files come later', async () => {
    expect(await runOnFiles({ 'a.zip': zip(files) }, { ...REQUEST, splitSize: 100 })).toMatchObject(WHOLE);
    expect(await runOnFiles({ 'a.tar': await tar(files) }, { ...REQUEST, splitSize: 100 })).toMatchObject(WHOLE);
  });

  it('does so in a stream', async () => {
    const file = join(tempFolder(files), postsFile);
    const { stdout, stderr } = await runCli(['stream', file, '--json', '--window', '1h', '--slide', '1h']);
    expect(stdout, stderr).toContain('"hashtag":"mudflat"');
  });
});

it('counts the posts afresh when only their companion has changed', async () => {
  const [folder, cache] = [tempFolder(ACADEMIC), tempFolder()];
  await runEngine({ ...REQUEST, input: [folder] }, { cache });
  writeFileSync(join(folder, 'users_1800000000000000012.json'), usersFile('renamed_finch'));
  expect((await runEngine({ ...REQUEST, input: [folder] }, { cache })).results.users[0].handle).toBe('renamed_finch');
});

it('refuses a companion that comes alone, rather than count the posts that it only refers to', async () => {
  await expect(runOnFiles(ACADEMIC, { input: ['users_1800000000000000012.json'] })).rejects.toThrow('only completes');
});

it('holds only so much of an archive, and says when that parts posts from their companions', async () => {
  async function* members() {
    for (const [name, content] of Object.entries(X_ARCHIVE)) yield { name, chunks: borrowed(content) };
  }
  let isFull = false;
  const posts = [];
  for await (const member of membersWithCompanions(members(), () => (isFull = true), 10))
    if (member.name.endsWith('tweets.js')) posts.push(member.companions);
  expect({ isFull, posts }).toEqual({ isFull: true, posts: [[]] });
});

describe('a companion that cannot be read', () => {
  const run = (fault, skipUnreadable) => {
    const read = (location, options) => {
      if (location.includes('/users_')) throw fault(location);
      return folderStorage.read(location, options);
    };
    const files = { ...ACADEMIC, 'other.jsonl': JSON.stringify(original) };
    return runOnFiles(files, { ...REQUEST, skipUnreadable }, { storage: { ...folderStorage, read } });
  };
  const denied = (location) => new InputError(`${location}: permission denied`);

  it('fails the run, or with skipUnreadable costs only its own posts', async () => {
    await expect(run(denied, false)).rejects.toThrow(/users_\d+\.json: permission denied/);
    const { stats, warnings } = await run(denied, true);
    expect(stats.records).toBe(1);
    expect(warnings.join()).toMatch(/data_\d+\.json: .*users_\d+\.json: permission denied/);
  });

  it('always fails the run if it has changed', async () => {
    await expect(run(changedError, true)).rejects.toThrow(/users_\d+\.json: .*changed/);
  });
});
