import { expect, test } from 'vitest';
import { runOnFiles } from '../support/engine.ts';

const lines = (...records: object[]) => records.map((record) => `${JSON.stringify(record)}\n`).join('');

const message = (id: number, more = {}) => ({
  id,
  type: 'message',
  from: 'Ada',
  from_id: 'user9',
  text: 'tide',
  ...more,
});
const chat = (id: number, ...messages: object[]) => ({ name: `Chat "${id}"`, type: 'private_group', id, messages });
const status = (id: string, uri: string) => ({
  ...{ id, uri, created_at: '2024-05-01T10:00:00.000Z', content: '<p>tide</p>', tags: [], mentions: [] },
  account: { id: `a${id}`, acct: 'wren' },
});
const v2 = (...ids: string[]) => ({
  data: { id: ids.at(-1), author_id: '9', text: 'tide', edit_history_tweet_ids: ids },
});
const v1 = (id_str: string, more = {}) => ({
  id_str,
  text: 'tide',
  user: { id_str: '9', screen_name: 'wren' },
  ...more,
});
const comment = (id: string, author: string) => ({ id, author, body: 'tide', subreddit: 'harbour', link_id: 't3_a' });

test.each<[string, string[], number, number]>([
  [
    'chats of one export',
    [JSON.stringify({ about: 'Telegram', chats: { list: [chat(1, message(2)), chat(3, message(2))] } })],
    2,
    0,
  ],
  ['chats in any other document', [lines({ saved: { list: [chat(1, message(2)), chat(3, message(2))] } })], 2, 0],
  ['exports of chats', [1, 3, 1].map((id) => JSON.stringify(chat(id, message(2)), null, 1)), 2, 1],
  ['chats with their keys in another order', [1, 3, 1].map((id) => lines({ messages: [message(2)], id })), 2, 1],
  ['a table of chats', ['chat_id,message_id,from_id,text\n1,2,9,tide\n3,2,9,tide\n1.0,2,9,tide\n'], 2, 1],
  ['a status from two servers', [lines(status('1', 'https://q.example/1'), status('2', 'https://q.example/1'))], 1, 1],
  ['two statuses with one id', [lines(status('1', 'https://q.example/1'), status('1', 'https://r.example/1'))], 2, 0],
  [
    'a table of statuses',
    ['id,uri,account.acct,content\n1,https://q.example/1,a,b\n2,https://q.example/1,a@q,b\n'],
    1,
    1,
  ],
  [
    'an edited tweet',
    [lines(v2('11'), v2('11', '12')), lines(v1('11'), v1('13', { edit_history: { initial_tweet_id: '11' } }))],
    1,
    3,
  ],
  ['a comment whose author has left since', [lines(comment('k1', 'wren'), comment('k1', '[deleted]'))], 1, 1],
  ['numbered rows', [lines(comment('1', 'wren')), lines(comment('1', 'finch'))], 2, 0],
  ['an author in two spellings', ['id,username,text\n1,Owl,tide\n1,owl,tide\n'], 1, 1],
])('the repeats among %s are those that --unique leaves out', async (_what, texts, posts, repeats) => {
  const files = Object.fromEntries(texts.map((text, at) => [`${at}.txt`, text]));
  expect((await runOnFiles(files, { jobs: ['filter'] })).stats).toMatchObject({ selected: posts + repeats, repeats });
  expect((await runOnFiles(files, { jobs: ['filter'], unique: true })).stats).toMatchObject({
    selected: posts,
    repeats: 0,
  });
});

test('only the repeats that the other options keep are put down to --unique', async () => {
  const files = { 'a.csv': 'id,user,text\n1,a,tide\n1,a,tide\n2,a,quay\n2,a,quay\n2,a,quay\n' };
  const { stats } = await runOnFiles(files, { jobs: ['filter'], unique: true, match: ['tide'] });
  expect(stats.leftOut).toEqual({ match: 3, unique: 1 });
});

test.each([{}, { userColumn: 'screen_name' }])('an account is one in any case, with %j', async (request) => {
  const files = { 'a.csv': 'id,screen_name,text\n1,Owl,#tide\n2,owl,#tide\n3,ÖWL,#tide\n4,öwl,#tide\n' };
  const { results } = await runOnFiles(files, { ...request, jobs: ['users', 'hashtags'], count: 'accounts' });
  expect(results).toMatchObject({ users: [{ count: 2 }, { count: 2 }], hashtags: [{ count: 2 }] });
});

test.each(['author', 'author_id'])('a deleted %s is nobody, and the post still counts', async (column) => {
  const files = { 'a.csv': `id,${column},text\n1,[deleted],#tide #quay\n2,[removed],#tide\n3,wren,#tide\n` };
  const { results, stats, warnings } = await runOnFiles(files, { jobs: ['users', 'hashtags'], count: 'accounts' });
  expect(results).toMatchObject({ users: [{ userId: 'wren' }], hashtags: [{ hashtag: 'tide', count: 1 }] });
  expect(stats.selected).toBe(3);
  expect(warnings).toEqual([expect.stringMatching(/^2 posts without an author counted for no account/)]);
});

test('a forward from a deleted account is a forward, but an empty column is none', async () => {
  const messages = [message(1, { forwarded_from: null }), message(2)];
  expect((await runOnFiles({ 'a.json': JSON.stringify(chat(1, ...messages)) })).stats.retweets).toBe(1);
  expect((await runOnFiles({ 'a.json': JSON.stringify(messages) })).stats.retweets).toBe(0);
});
