import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { Counter } from '../../../cli/explore/counter.ts';
import { KeptPosts } from '../../../cli/explore/kept-posts.ts';
import { parseRequest } from '../../../shared/request.ts';
import { jsonLines, tempFolder } from '../../support/files.ts';
import { tweet } from '../../support/tweets.ts';

function counterOf(count) {
  const posts = Array.from({ length: count }, (_, id) => tweet({ id: String(id), mood: id % 2 ? 'glad' : 'sad' }));
  const input = [join(tempFolder({ 'posts.jsonl': jsonLines(posts) }), 'posts.jsonl')];
  const counter = new Counter([], {}, new KeptPosts(1e9, ['kind']));
  return (fields, watching = {}) => counter.count(parseRequest({ input, jobs: ['timeline'], ...fields }), watching);
}

test('the file is read only for the first count, and for a field that was not kept', async () => {
  const count = counterOf(10);
  const readings = [];
  for (const where of [undefined, ['kind=original'], ['mood=glad'], ['mood=sad'], undefined]) {
    const onProgress = vi.fn();
    const { stats } = await count({ where }, { onProgress });
    readings.push(
      `${stats.selected} ${onProgress.mock.calls.some(([{ stage }]) => stage === 'Reading') ? 'read' : 'kept'}`,
    );
  }
  expect(readings).toEqual(['10 read', '10 kept', '5 read', '5 kept', '10 kept']);
});

test('a count that is cancelled midway leaves nothing behind for the next, and kept posts give progress too', async () => {
  const count = counterOf(30_000);
  const stopper = new AbortController();
  const cancelled = count({}, { signal: stopper.signal, onProgress: () => stopper.abort() });
  const next = count({});
  await expect(cancelled).rejects.toThrow('aborted');
  expect((await next).stats.selected).toBe(30_000);
  const shares = [];
  await count({}, { onProgress: ({ stage, done, total }) => stage === 'Counting' && shares.push(done / total) });
  expect(shares.at(-1)).toBeGreaterThan(0.9);
});

/** Few keys are common and many are rare, so rankings have ties and comparisons have keys below their least count. */
function skewedTable(seed, count = 400) {
  const skewed = (prefix) =>
    fc.nat(1000).map((draw) => `${prefix}${Math.floor(1000 / (draw + 1)) > 2 ? draw % 4 : draw}`);
  const token = fc.oneof(
    ...['w', '#t', '@m', 'https://e.org/'].map(skewed),
    fc.constantFrom('Été', 'I\u0307\u0307x', '1e3'),
  );
  const post = fc.tuple(fc.nat(count), skewed('u'), fc.nat(2), fc.nat(2), fc.array(token, { maxLength: 8 }));
  const rows = fc
    .sample(fc.noBias(post), { seed, numRuns: count })
    .map(([id, user, side, day, tokens]) => [
      id,
      user,
      user + day,
      side,
      `2024-01-0${day + 1}`,
      `so ${tokens.join(' ')} s${side}`,
    ]);
  return ['id,user_id,username,side,created_at,text', ...rows].join('\n');
}

const VIEWS = [
  { where: ['side=1'] },
  {},
  { top: 'all', jobs: ['bigrams', 'links', 'words'] },
  { group: 'side', compare: true, top: 50 },
  { group: 'hashtag', by: 'day', compare: true },
  { group: 'word', count: 'posts' },
  { count: 'accounts' },
  { count: 'side' },
  { unique: true, by: 'day' },
  ...['word=ÉTÉ,w1', 'word!=w2', 'word=1000,w3', 'word=i\u0307\u0307\u0307x', 'word=ix'].map((test) => ({
    where: [test],
  })),
];

test.each([
  ['one mapper', {}],
  ['several mappers', { splitSize: 8000 }],
])('kept keys give the rows of a run with %s, also after the file has changed', async (_, splitting) => {
  const input = [join(tempFolder({}), 'posts.csv')];
  const usual = { input, jobs: ['timeline', 'words', 'hashtags', 'mentions', 'domains', 'users'], sample: 3, top: 3 };
  const [kept, plain] = [new KeptPosts(1e9, []), 'none'].map((posts) => new Counter([], {}, posts));
  for (const seed of [1, 2]) {
    writeFileSync(input[0], skewedTable(seed));
    for (const view of seed === 1 ? VIEWS : VIEWS.slice(0, 4)) {
      const request = parseRequest({ ...usual, ...splitting, ...view });
      const [ours, theirs] = [await kept.count(request, {}), await plain.count(request, {})];
      expect([view, ours.results, ours.warnings]).toEqual([view, theirs.results, theirs.warnings]);
    }
  }
  expect(kept.source).toMatch(/kept in about/);
});

test('the keys count towards the limit, and those of a file that has changed are let go', async () => {
  const input = [join(tempFolder({ 'posts.csv': skewedTable(1) }), 'posts.csv')];
  const count = (counter, jobs) => counter.count(parseRequest({ input, jobs }), {});
  const kept = new KeptPosts(1e9, []);
  const counter = new Counter([], {}, kept);
  await count(counter, ['timeline']);
  const tight = new Counter([], {}, new KeptPosts(kept.bytes, []));
  await count(tight, ['timeline']);
  expect(tight.source).toMatch(/kept in about/);
  await count(tight, ['words']);
  expect(tight.source).toMatch(/do not fit/);

  await count(counter, ['words']);
  const { bytes } = kept;
  writeFileSync(input[0], `${skewedTable(1)}\n`);
  await count(counter, ['words']);
  await count(counter, ['words']);
  expect(kept.bytes).toBe(bytes);
});
