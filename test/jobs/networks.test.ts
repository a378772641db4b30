import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { post } from '../support/conversation.ts';
import { runOnFiles } from '../support/engine.ts';
import { jsonLines, tempFolder } from '../support/files.ts';
import { seededRandom } from '../support/random.ts';

const DAY_MS = 86_400_000;
let lastId = 100;

/** A tweet by `[id, handle]`. */
function by([id, handle], day, fields = {}) {
  const made = post({ id: String(lastId++), timeMs: (20_000 + day) * DAY_MS, ...fields });
  return { ...made, user: { ...made.user, id_str: id, screen_name: handle } };
}

const retweetOf = (original, account, day) => by(account, day, { retweeted_status: by(original, 0) });

async function edgesOf(job, records, request = {}, options = {}) {
  const files = { 'a.jsonl': jsonLines(records) };
  const { results, warnings } = await runOnFiles(files, { jobs: [job], top: 'all', ...request }, options);
  return { edges: results[job].map(({ source, target, count }) => `${source} > ${target}: ${count}`), warnings };
}

test('a renamed account is one node in every period, under the handle of its newest post', async () => {
  // The newest post has the smallest id, and is no retweet.
  const posts = [
    by(['1', 'Wren_New'], 3),
    retweetOf(['1', 'wren'], ['2', 'owl'], 1),
    retweetOf(['2', 'owl'], ['1', 'zed'], 2),
  ];
  const { edges } = await edgesOf('retweetNetwork', posts, { by: 'day', partitions: 3 });
  expect(edges).toEqual(['owl > wren_new: 1', 'wren_new > owl: 1']);
});

test('namesakes stay apart, also in the files for Gephi', async () => {
  const output = join(tempFolder(), 'out');
  const posts = [retweetOf(['3', 'owl'], ['1', 'ada'], 1), retweetOf(['3', 'owl'], ['2', 'Ada'], 1)];
  const { edges } = await edgesOf('retweetNetwork', posts, { output });
  expect(edges).toEqual(['ada (1) > owl: 1', 'ada (2) > owl: 1']);
  expect(readFileSync(join(output, 'retweetNetwork.gexf'), 'utf8').match(/(?<=<node id=")[^"]+/g)).toEqual([
    'ada (1)',
    'ada (2)',
    'owl',
  ]);
});

test('a mention leads to the account by its id, or else by a handle that only it has or had', async () => {
  const withId = by(['2', 'owl'], 1);
  withId.entities.user_mentions = [{ id_str: '1', screen_name: 'first' }];
  const posts = [
    withId,
    by(['2', 'owl'], 1, { mentions: ['second', 'third', 'shared', 'taken'] }),
    ...['second', 'shared', 'taken', 'third'].map((handle, day) => by(['1', handle], 2 + day)),
    ...['shared', 'rook'].map((handle, day) => by(['3', handle], day)),
    by(['4', 'taken'], 9),
  ];
  expect((await edgesOf('mentionNetwork', posts)).edges).toEqual([
    'owl > third: 3',
    'owl > shared: 1',
    'owl > taken: 1',
  ]);
});

test('random renames and namesakes give the naive edges, however the work is divided', async () => {
  const random = seededRandom(5);
  const pick = (count) => Math.floor(random() * count);
  const anyAccount = () => [String(pick(40)), `ñame${pick(60)}`];
  const pairs = Array.from({ length: 400 }, () => [anyAccount(), anyAccount()]).filter(([a, b]) => a[0] !== b[0]);
  const newest = new Map(pairs.flat());
  const nameOf = ([id]) => {
    const handle = newest.get(id);
    return [...newest.values()].filter((other) => other === handle).length > 1 ? `${handle} (${id})` : handle;
  };
  const counts = new Map();
  for (const edge of pairs.map((pair) => pair.map(nameOf).join(' > '))) counts.set(edge, (counts.get(edge) ?? 0) + 1);
  const posts = pairs.map(([source, target], day) => retweetOf(target, source, day));
  const { edges } = await edgesOf(
    'retweetNetwork',
    posts,
    { splitSize: 30_000, partitions: 5 },
    { tallyBudgetBytes: 8000 },
  );
  expect(edges.join()).toContain('(');
  expect(edges.sort()).toEqual([...counts].map(([edge, count]) => `${edge}: ${count}`).sort());
});

const comment = (id, author, parent, day = 0, score = undefined) => ({
  ...{ id, author, parent_id: parent, score },
  ...{ body: 'words', subreddit: 'birds', created_utc: (20_000 + day) * 86_400 },
});

test('a reply finds the author of its parent in another period, and warns where it cannot', async () => {
  const comments = [
    ...[comment('a', 'Owl', 't3_x'), comment('b', 'wren', 't1_a', 1), comment('c', 'wren', 't1_a', 1)],
    ...[comment('d', '[deleted]', 't1_a'), comment('e', 'wren', 't1_d'), comment('f', 'wren', 't1_d')],
    ...[comment('g', 'rook', ''), comment('g', 'tern', ''), comment('h', 'wren', 't1_g')],
  ];
  const { edges, warnings } = await edgesOf('replyNetwork', comments, { by: 'day', partitions: 2, splitSize: 300 });
  expect(edges).toEqual(['wren > owl: 2']);
  expect(warnings).toContainEqual(expect.stringMatching(/not among the selected.*\(3 records\)/));
  expect(warnings).toContainEqual(expect.stringMatching(/several accounts.*\(1 record\)/));
});

test('a reply that names both the account and a selected parent counts once', async () => {
  const parent = by(['1', 'owl'], 0);
  const reply = { ...by(['2', 'wren'], 1), in_reply_to_status_id_str: parent.id_str, in_reply_to_user_id_str: '1' };
  expect((await edgesOf('replyNetwork', [parent, reply])).edges).toEqual(['wren > owl: 1']);
});

test('with --count likes, a post without a number starts no edge but can be replied to', async () => {
  const comments = [comment('a', 'owl', ''), comment('b', 'wren', 't1_a', 0, 7), comment('c', 'rook', 't1_a')];
  expect((await edgesOf('replyNetwork', comments, { count: 'likes' })).edges).toEqual(['wren > owl: 7']);
});

test('pseudonyms change no count of a reply network, and leave no name', async () => {
  const comments = [comment('a', 'owl', ''), comment('b', 'wren', 't1_a'), comment('c', 'Wren', 't1_a')];
  const pseudonymise = join(tempFolder({ key: 'k'.repeat(64) }), 'key');
  const { edges } = await edgesOf('replyNetwork', comments, { pseudonymise });
  expect(edges).toEqual([expect.stringMatching(/^u\w{14} > u\w{14}: 2$/)]);
});
