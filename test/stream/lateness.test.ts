import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { LocalCounter } from '../../shared/stream/local/counter.ts';
import { pump } from '../../shared/stream/pump.ts';
import { until } from './support/loopback.ts';
import { naiveWindows, post, rulesOf, seeded, somePosts, T0 } from './support/posts.ts';

/** Counts what `feed(deliver, windows)` delivers as a live source. */
async function countLive(feed, rules = rulesOf()) {
  const [windows, warnings] = [[], []];
  const counter = new LocalCounter(rules, async (window) => void windows.push(window));
  const follow = ({ deliver }) => feed((...posts) => deliver({ posts }), windows);
  await pump([{ name: 'test', isLive: true, follow }], counter, { rules, warn: (text) => warnings.push(text) });
  return { windows, warnings, stats: counter.position.stats };
}

test.each([1, 2, 3])('posts out of order within the lateness reach their own windows (seed %i)', async (seed) => {
  const random = seeded(seed);
  const posts = somePosts(300, { seed, seconds: 100 }).map((each) => ({ ...each, timeMs: each.timeMs - random(5000) }));
  const rules = rulesOf({ alert: 20 });
  const { windows, warnings, stats } = await countLive(async (deliver) => {
    for (let start = 0; start < posts.length; start += seed * 2) await deliver(...posts.slice(start, start + seed * 2));
  }, rules);
  expect(windows).toMatchObject(naiveWindows(posts, rules));
  expect(stats.outOfOrder).toBeGreaterThan(50);
  expect([stats.late, warnings]).toEqual([0, []]);
});

test('a post whose slide has closed is late: reported, and in no window', async () => {
  const timely = [0, 14.999, 14.999, 9, 15, 15].map((second, id) => post(id, T0 + second * 1000));
  const { windows, warnings, stats } = await countLive((deliver) =>
    deliver(...timely, post(8, T0), post(9, T0 + 9999)),
  );
  expect(windows).toMatchObject(naiveWindows(timely));
  expect(stats).toMatchObject({ posts: 8, late: 2, outOfOrder: 1 });
  expect(warnings).toEqual([expect.stringContaining('--lateness 5s')]);
});

test.each([0, 1, 3])('posts dated 2014 and 2099 at place %i of a live stream move no window', async (place) => {
  const timely = [0, 1, 2, 3, 4].map((id) => post(id, Date.now() - 100 + id));
  const strays = [post(8, Date.UTC(2014, 0)), post(9, Date.UTC(2099, 0))];
  const { windows, stats } = await countLive((deliver) => deliver(...timely.toSpliced(place, 0, ...strays)));
  expect(windows).toMatchObject(naiveWindows(timely));
  expect(stats.late).toBe(2);
});

test('one stray date in a piped archive makes no other post late', async () => {
  const posts = somePosts(40).toSpliced(9, 0, post(1, Date.UTC(2023, 0)));
  const { windows, stats } = await countLive((deliver) => deliver(...posts));
  expect(windows).toMatchObject(naiveWindows(posts));
  expect(stats.late).toBe(0);
});

test('windows close when the stream goes quiet, and come again if it was only stalled', async () => {
  const rules = rulesOf({ window: '200ms', slide: '100ms', lateness: '100ms' });
  const { windows, stats } = await countLive(async (deliver, closed) => {
    await deliver(post(1, T0));
    await until(() => expect(closed).toHaveLength(2));
    await sleep(250);
    await deliver(post(2, T0 + 100));
  }, rules);
  const shown = windows.map(({ start, posts }) => `${Date.parse(start) - T0}:${posts}`);
  expect(shown).toEqual(['-100:1', '0:1', '0:2', '100:1']);
  expect(stats.late).toBe(0);
});
