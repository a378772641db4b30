import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCli } from '../../support/cli.ts';
import { startExplorer } from '../../support/explorer.ts';
import { jsonLines, tempFolder } from '../../support/files.ts';
import { tweet } from '../../support/tweets.ts';

const folder = (files = {}) => tempFolder({ 'posts.jsonl': jsonLines([tweet({ text: 'owls fly' })]), ...files });

function statusOf(url, options = {}) {
  return new Promise((resolve, reject) => {
    request(url, options, (response) => resolve(response.resume().statusCode))
      .on('error', reject)
      .end();
  });
}

test('every path needs the token, its own host and its own origin, and can only be read', async () => {
  const { url, at } = await startExplorer(['posts.jsonl'], { cwd: folder() });
  expect(url.hostname).toBe('127.0.0.1');
  const token = url.searchParams.get('token');
  expect(token).toMatch(/^[\da-f]{32}$/);
  for (const path of ['', 'view', 'save/words.csv']) {
    const own = at(`/${path}`);
    expect(await statusOf(own, { headers: { origin: url.origin } })).toBe(200);
    for (const query of ['', '?token=', `?token=${token.slice(1)}`, `?token=${token.slice(0, -1)}x`, '?invitation='])
      expect(await statusOf(new URL(`/${path}${query}`, url))).toBe(403);
    expect(await statusOf(own, { headers: { host: `localhost.example:${url.port}` } })).toBe(403);
    for (const origin of ['null', 'http://127.0.0.1:1']) expect(await statusOf(own, { headers: { origin } })).toBe(403);
    expect(await statusOf(own, { method: 'POST' })).toBe(405);
  }
  expect(await statusOf(at('posts.jsonl'))).toBe(404);
});

test('a bookmark without the token gets a page that holds nothing, and a link from elsewhere not even that', async () => {
  const { url } = await startExplorer(['posts.jsonl', '--match', 'owls'], { cwd: folder() });
  const from = async (site) => {
    const response = await fetch(new URL('/?token=old', url), { headers: { 'sec-fetch-site': site } });
    expect(response.status).toBe(403);
    return response.text();
  };
  expect(await from('none')).toContain('<script');
  expect(await from('none')).not.toMatch(new RegExp(`owls|${url.searchParams.get('token')}`));
  expect(await from('cross-site')).not.toContain('<script');
});

test('a second explorer of the same input takes a free port', async () => {
  const cwd = folder();
  const [first, second] = [
    await startExplorer(['posts.jsonl'], { cwd }),
    await startExplorer(['posts.jsonl'], { cwd }),
  ];
  expect(second.url.port).not.toBe(first.url.port);
});

test('no request can name a file or code', async () => {
  const cwd = folder({ 'other.txt': 'owls', 'job.mjs': 'export default {}' });
  const { at, view } = await startExplorer(['posts.jsonl'], { cwd });
  for (const name of ['input', 'out', 'job-file', 'stop-words', 'pseudonymise', 'reveal', 'dictionary', '__proto__'])
    for (const path of ['view', 'save/words.csv']) {
      const response = await fetch(at(path, `${name}=other.txt`));
      expect([response.status, await response.text()]).toEqual([400, expect.stringContaining(`cannot set "${name}"`)]);
    }
  expect((await view('jobs=./job.mjs')).error).toContain('unknown job');
  for (const name of ['../saved/words.csv', 'other.txt'])
    expect(await statusOf(at(''), { path: `/save/${name}${at('').search}` })).toBe(400);
});

test('a bad choice gets its reason, and a chip that removes it', async () => {
  const { view } = await startExplorer(['posts.jsonl'], { cwd: folder() });
  const { error, chips } = await view('rank=lnag');
  expect(error).toContain('no record has the field "lnag"');
  expect((await view(chips[0].removed)).answer.selected).toBe(1);
  expect((await view('top=0')).error).toContain('--top: Give a whole number');
  expect((await view('group=kind&compare=no')).error).toBe('--compare: It takes no value.');
});

test('the browser is started without the token, on an address that works once', async () => {
  const opener = '#!/bin/sh\necho "$1" > opening && mv opening opened\n';
  const cwd = folder({ 'xdg-open': opener, open: opener });
  for (const name of ['xdg-open', 'open']) chmodSync(join(cwd, name), 0o755);
  const env = { PATH: `${cwd}:${process.env.PATH}` };
  const unopened = await startExplorer(['posts.jsonl'], { cwd, env });
  await unopened.view();
  expect(existsSync(join(cwd, 'opened'))).toBe(false);

  const { url } = await startExplorer(['posts.jsonl', '--group', 'kind'], { cwd, env, opens: true });
  await expect.poll(() => existsSync(join(cwd, 'opened')), { timeout: 30_000 }).toBe(true);
  const invitation = readFileSync(join(cwd, 'opened'), 'utf8').trim();
  expect(invitation).not.toContain(url.searchParams.get('token'));
  expect((await fetch(invitation)).url).toBe(url.href);
  expect(url.searchParams.get('group')).toBe('kind');
  expect((await fetch(invitation)).status).toBe(403);
});

test.each([
  [['missing.jsonl'], 'missing.jsonl'],
  [['posts.jsonl', '--compare'], 'nothing to compare with'],
  [['posts.jsonl', '--memory', '900GB'], "half of Node's heap"],
  [['posts.jsonl', '--out', 'results'], "unknown option '--out'"],
])('%j is refused before anything is served', async (args, reason) => {
  const { status, stdout, stderr } = await runCli(['explore', ...args, '--no-open'], { cwd: folder() });
  expect([status > 0, stdout, stderr]).toEqual([true, '', expect.stringContaining(reason)]);
});
