import { createHash } from 'node:crypto';
import { appendFileSync, cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { differences, requestIn } from '../../cli/repeat.ts';
import { concordance } from '../../cli/terminal/concordance.ts';
import manifest from '../../package.json' with { type: 'json' };
import { runCli } from '../support/cli.ts';
import { runEngine, runOnFiles } from '../support/engine.ts';
import { jsonLines, tempFolder } from '../support/files.ts';
import { retweet, tweet } from '../support/tweets.ts';

const FIRST = tweet({ id: '1000000000001', text: 'They CANCELLED the last boat\u001b[2J home', mood: 'low' });
const POSTS = jsonLines([
  FIRST,
  tweet({ id: '1000000000002', user: '8', text: 'So @Wrenair will cancel it', mood: 'low' }),
  tweet({ id: '1000000000003', text: 'hola', lang: 'es', mood: 'high' }),
  retweet(FIRST, { id: '1000000000004' }),
]);
const KEY = 'a made-up key of some length';

function project(files = {}) {
  const cwd = tempFolder({ 'posts.jsonl': POSTS, key: KEY, ...files });
  return { at: (name) => join(cwd, name), cli: (line) => runCli(line.split(' '), { cwd }) };
}

describe('show', () => {
  test('prints the matching posts with time, author and link, and says how many matched', async () => {
    const { cli } = project();
    const { stdout, stderr } = await cli(
      'show posts.jsonl --match boat --no-retweets --timezone Asia/Tokyo --keep-fields mood',
    );
    expect(stderr).toBe('');
    expect(stdout.split('\n')).toEqual([
      '2018-05-13 05:00+09:00  @user7  https://x.com/i/status/1000000000001  mood: low',
      '  They CANCELLED the last boat\ufffd[2J home',
      ...['', '1 post matched.', ''],
    ]);
    expect((await cli('show posts.jsonl --sample 2')).stdout).toMatch(
      /\n4 posts matched. This is a random sample of 2.\n$/,
    );
    const none = await cli('show posts.jsonl --match owl');
    expect([none.stdout, none.stderr]).toEqual([
      '0 posts matched.\n',
      expect.stringMatching('--match selects nothing'),
    ]);
  });

  test('--context aligns them on the term, and needs one', async () => {
    const { cli } = project();
    const { stdout } = await cli('show posts.jsonl --match cancel* --no-retweets --context 2');
    expect(
      stdout
        .split('\n')
        .slice(0, 2)
        .map((line) => line.split('  2018')[0])
        .sort(),
    ).toEqual(['        They CANCELLED the last', 'Wrenair will cancel it         ']);
    expect(await cli('show posts.jsonl --context 2')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching('needs a term'),
    });
    expect((await cli('show posts.jsonl --cloud --cache c')).stderr).toMatch('--cache is for local runs');
  });

  test('--json gives the same, and pseudonyms hide accounts and links', async () => {
    const { stdout } = await project().cli('show posts.jsonl --match @wrenair --context 1 --json --pseudonymise key');
    expect(JSON.parse(stdout)).toMatchObject({
      matched: 1,
      posts: [
        {
          tweetId: '1000000000002',
          url: '',
          matches: [{ before: 'So ', term: expect.stringMatching(/^@u\w{14}$/), after: ' will' }],
        },
      ],
    });
    expect(stdout).not.toMatch(/wrenair|user8/i);
  });

  test.each([
    [['ferry'], 'a b Ferry c d, ferry!', ['b |Ferry| c', 'd, |ferry|!']],
    [['last b*', 'İzmir'], 'to İZMİR by last boat', ['to |İZMİR| by', 'by |last boat|']],
    [['#owl', '🦉'], 'owl #owl and 🦉 too', ['owl |#owl| and', 'and |🦉| too']],
    [['東京'], '今日は東京に行く', ['は|東京|に']],
    [['cat'], 'concatenate', []],
  ])('the uses of %j in %s', (terms, text, uses) => {
    expect(concordance(terms, 1)(text).map((use) => Object.values(use).join('|'))).toEqual(uses);
  });

  test.each([
    ['a.csv', 'tweet_id,text\n1234567890,owls hunt\n', 'https://x.com/i/status/1234567890'],
    ['a.csv', 'tweet_id,text\n123456789,owls hunt\n', ''],
    ['a.csv', 'url,text\njavascript:x,owls hunt\n', ''],
    ['a.csv', 'tweetId,text,retweetedHandle,retweetedText\n1234567890,owls hunt,,\n', ''],
    [
      'a.csv',
      'id,text\nat://did:plc:a/app.bsky.feed.post/3k,owls hunt\n',
      'https://bsky.app/profile/did:plc:a/post/3k',
    ],
    [
      'a.jsonl',
      jsonLines([{ id: 'c', body: 'owls', author: 'a', subreddit: 's', created_utc: 1, permalink: '/r/s/c' }]),
      'https://www.reddit.com/r/s/c',
    ],
  ])('the link of a post in %s, %j', async (name, content, url) => {
    expect((await runOnFiles({ [name]: content }, { sample: 1, sampleLinks: true })).results.sample[0].url).toBe(url);
  });
});

describe('a summary', () => {
  test('gives the version, the stop lists and a mark for each input', async () => {
    const files = { 'a.jsonl': POSTS };
    const summary = await runOnFiles(files, { jobs: ['words'] });
    expect(summary).toMatchObject({
      tallybird: manifest.version,
      stopLists: { source: expect.stringMatching(/^stopword \d/), languages: ['en', 'es'] },
      inputs: [{ bytes: POSTS.length, versionMark: expect.stringMatching(`^${POSTS.length}-`) }],
    });
    expect((await runOnFiles(files, { jobs: ['words'], languages: ['es'] })).stopLists.languages).toEqual(['es']);
    expect((await runOnFiles(files, { jobs: ['words'], stopWords: 'none' })).stopLists.words).toBe(0);
    expect((await runOnFiles(files, { jobs: ['bigrams'] })).stopLists).toBeUndefined();
  });

  test('with --checksums has the SHA-256 of every file, also of a split one and from the cache', async () => {
    const files = Object.fromEntries(
      Array.from({ length: 201 }, (_, index) => [`${index}`, POSTS.repeat(index ? 1 : 90)]),
    );
    const [folder, cache] = [tempFolder(files), tempFolder()];
    const request = { input: [folder], jobs: ['users'], splitSize: 40_000 };
    await runEngine(request, { cache });
    for (const isReused of [false, true]) {
      const { inputs, stats } = await runEngine({ ...request, checksums: true }, { cache });
      expect([stats.reusedBytes > 0, inputs.length]).toEqual([isReused, 201]);
      for (const { file, sha256 } of inputs)
        expect(sha256).toBe(createHash('sha256').update(readFileSync(file)).digest('hex'));
    }
  });
});

test("methods.md says what each step left out and how each ranking was counted, and keeps users' text as text", async () => {
  const output = join(tempFolder(), 'out');
  const without = ['<b>`x`</b>\n# [a](b)'];
  const request = {
    languages: ['en'],
    retweets: false,
    without,
    group: 'mood',
    compare: true,
    jobs: ['words'],
    output,
  };
  await runOnFiles({ 'a_*.jsonl': POSTS }, request);
  const text = readFileSync(join(output, 'methods.md'), 'utf8');
  for (const part of [
    `Tallybird ${manifest.version} read 4 records from 1 file`,
    '`a_*.jsonl`',
    'Keeping posts in English left out 1 record. Dropping retweets left out 1 record.',
    'Dropping texts with `` <b>`x`</b> # [a](b) `` left out 0 records. That left 2 posts.',
    'Each language and value of `mood` was counted by itself.',
    'log-likelihood ratio (G², without correction)',
    '- Words (`words`): the most used words',
  ])
    expect(text).toContain(part);
});

describe('run --request', () => {
  test('repeats a summary, and warns only once its input has changed', async () => {
    const { cli, at } = project();
    await cli('run posts.jsonl --jobs words --where mood=low --top 2 --out out');
    const again = await cli('run --request out/summary.json --json');
    expect(again.stderr).toBe('');
    expect(JSON.parse(again.stdout).results).toEqual(JSON.parse(readFileSync(at('out/summary.json'), 'utf8')).results);
    appendFileSync(at('posts.jsonl'), '\n');
    expect((await cli('run --request out/summary.json')).stderr).toMatch(
      /the input was 1 file of [\d,]+ bytes, and is now/,
    );
    expect(await cli('run --top 1')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching('missing required argument'),
    });
  });

  test('tells a copy from a change if it has checksums, and names other differences', async () => {
    const { at } = project({ stop: 'boat' });
    const ask = (name, request = {}) => runEngine({ input: [at(name)], jobs: ['words'], ...request });
    cpSync(at('posts.jsonl'), at('copy.jsonl'));
    writeFileSync(at('other.jsonl'), POSTS.replace('hola', 'hole'));
    const between = async (name, request) => differences(await ask('posts.jsonl', request), await ask(name, request));
    expect(await between('copy.jsonl')).toEqual([expect.stringMatching('copy.jsonl was changed, copied or moved')]);
    expect(await between('copy.jsonl', { checksums: true })).toEqual([]);
    expect(await between('other.jsonl', { checksums: true })).toEqual([
      expect.stringMatching('other.jsonl has another SHA-256'),
    ]);

    const withJob = (summary, fingerprint) => ({ ...summary, request: { ownJobs: [{ name: 'mine', fingerprint }] } });
    const earlier = withJob({ ...(await ask('posts.jsonl')), tallybird: '0.0.1' }, 'a');
    expect(differences(earlier, withJob(await ask('posts.jsonl', { stopWords: at('stop') }), 'b'))).toEqual([
      `the earlier run was made by Tallybird 0.0.1, and this is ${manifest.version}`,
      'the stop words are not those of the earlier run',
      'the code of job "mine" is not that of the earlier run',
    ]);
  });

  test('takes a plain request and a summary of 0.2, with the flags on top', async () => {
    const { at } = project({ 'r.json': '{"input":["a"],"top":3,"by":"day"}' });
    expect(await requestIn(at('r.json'), { top: 1 })).toEqual({ fields: { input: ['a'], top: 1, by: 'day' } });
    const { fields, earlier } = await requestIn('test/released/captured/0.2/batch/periods/summary.json', {});
    expect([fields.by, fields.output]).toEqual([earlier.request.by, undefined]);
  });

  test('refuses code, other JSON, and accounts that only pseudonyms stand for', async () => {
    const { at } = project({ code: '{"input":["a"],"jobFiles":["a.js"]}', list: '[]', cut: '{"input"' });
    await expect(requestIn(at('code'), {})).rejects.toThrow('cannot point to code');
    await expect(requestIn(at('list'), {})).rejects.toThrow('holds neither a request nor a summary');
    await expect(requestIn(at('cut'), {})).rejects.toThrow('cannot be read as a request or a summary');
    await runEngine({ input: [at('posts.jsonl')], withoutUser: ['user8'], pseudonymise: at('key'), output: at('out') });
    await expect(requestIn(at('out/summary.json'), {})).rejects.toThrow(
      'accounts of --without-user; give that flag again',
    );
    expect((await requestIn(at('out/summary.json'), { withoutUser: ['user8'] })).fields.withoutUser).toEqual(['user8']);
  });
});
