import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { runShown, startExplorer } from '../support/explorer.ts';
import { jsonLines, tempFolder } from '../support/files.ts';
import { tweet } from '../support/tweets.ts';
import { AWKWARD_WORDS, accessibilityFaults, keepPicture, open, overflowPixels, rowsIn, SCREENS } from './pages.ts';

const WEEK = resolve('samples/week.jsonl');
const MARKUP = `<img src=x onerror=alert(1)>'"$(id)</script>`;

async function explore(args = [WEEK, '--unique'], { cwd, ...options } = {}) {
  const explorer = await startExplorer(args, { cwd });
  const page = await open(explorer.url.href, {
    isOwn: (asked) => new URL(asked).origin === explorer.url.origin,
    ...options,
  });
  await shown(page, []);
  return { ...explorer, page };
}

/** Waits for the figures of the view that has these chips. */
async function shown(page, chips) {
  await expect
    .poll(() =>
      page
        .locator('.chips a')
        .allInnerTexts()
        .then((all) => all.map((chip) => chip.trim())),
    )
    .toEqual(chips);
  await page.locator('#results[aria-busy=false]').waitFor();
}

const runOf = async (page, cwd) => JSON.parse(runShown(await page.locator('#save code').textContent(), '--json', cwd));
const textsOf = (page) => page.locator('#posts blockquote').allTextContents();
const link = (page, name) => page.getByRole('link', { name, exact: true });

async function expectAsRun(page) {
  const { results, stats } = await runOf(page);
  expect(await page.getByRole('status').textContent()).toBe(`${stats.selected} posts`);
  expect(await rowsIn(page, '#words')).toEqual(results.words.map(({ word, count }) => [word, String(count)]));
  expect(await rowsIn(page, '#users')).toEqual(results.users.map(({ handle, count }) => [`@${handle}`, String(count)]));
  expect(await textsOf(page)).toEqual(results.sample.map(({ text }) => text));
  return stats.selected;
}

test('clicks narrow every panel to what run gives, and Back, reload and the chips undo them', async () => {
  const { page } = await explore();
  const all = await expectAsRun(page);
  await page.locator('#hashtags tr', { hasText: '#ferrystrike' }).locator('td').click();
  await shown(page, ['hashtag is #ferrystrike']);
  const tagged = await expectAsRun(page);
  expect(tagged).toBeLessThan(all);
  expect(new Set((await page.locator('#posts mark').allTextContents()).map((mark) => mark.toLowerCase()))).toEqual(
    new Set(['#ferrystrike']),
  );

  const [[word]] = await rowsIn(page, '#words');
  await link(page, `Leave out ${word}`).click();
  await shown(page, ['hashtag is #ferrystrike', `word is not ${word}`]);
  await page.reload();
  await shown(page, ['hashtag is #ferrystrike', `word is not ${word}`]);
  expect(await expectAsRun(page)).toBeLessThan(tagged);

  await page.goBack();
  await shown(page, ['hashtag is #ferrystrike']);
  expect(await page.getByRole('status').textContent()).toBe(`${tagged} posts`);
  await link(page, 'Remove: hashtag is #ferrystrike').click();
  await shown(page, []);
  expect(await page.getByRole('status').textContent()).toBe(`${all} posts`);
});

test('dragging over the timeline selects the posts of the columns that it covers', async () => {
  const { page } = await explore();
  const columns = await rowsIn(page, '#timeline');
  const { x, y, width, height } = await page.locator('#timeline canvas').boundingBox();
  await page.mouse.move(x + width - 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width / 2, y + height / 2, { steps: 3 });
  await page.mouse.up();
  await page.locator('.chips a', { hasText: 'before' }).waitFor();
  await page.locator('#results[aria-busy=false]').waitFor();
  const from = Date.parse(new URL(page.url()).searchParams.get('from'));
  const covered = columns.filter(([name]) => Date.parse(`${name.replace(',', '')} UTC`) >= from);
  expect(covered.length / columns.length).toBeCloseTo(0.5, 1);
  expect(await expectAsRun(page)).toBe(covered.reduce((sum, [, count]) => sum + Number(count), 0));
});

test('the keyboard alone searches, narrows, reads on, chooses a period and saves', async () => {
  const { page } = await explore();
  async function tabTo(selector) {
    while (!(await page.evaluate((wanted) => document.activeElement.matches(wanted), selector)))
      await page.keyboard.press('Tab');
  }
  const press = (selector) => tabTo(selector).then(() => page.keyboard.press('Enter'));
  await tabTo('[type=search]');
  await page.keyboard.type('ferr*\n');
  await shown(page, ['with ferr*']);
  await press('#hashtags .only');
  await shown(page, ['with ferr*', 'hashtag is #ferrystrike']);
  expect(await page.evaluate(() => document.activeElement.className)).toBe('chips');

  const first = await textsOf(page);
  await press('.to-posts');
  await press('#more-posts');
  await expect.poll(async () => (await textsOf(page)).length).toBe(30);
  expect((await textsOf(page)).slice(0, 10)).toEqual(first);
  expect(await page.locator('.quote:focus blockquote').textContent()).toBe((await textsOf(page))[10]);

  const [download] = await Promise.all([page.waitForEvent('download'), press('[download="hashtags.csv"]')]);
  expect(readFileSync(await download.path(), 'utf8')).toContain(
    `ferrystrike,${(await rowsIn(page, '#hashtags'))[0][1]}`,
  );

  const [[, inFirstColumn]] = await rowsIn(page, '#timeline');
  await page.getByText('or choose it here').press('Enter');
  await page.getByLabel('Last column').press('Home');
  await press('#timeline form button');
  await expect.poll(() => page.getByRole('status').textContent()).toMatch(new RegExp(`^${inFirstColumn} posts?$`));
});

test('the forms add panels, follow terms, find clusters, and compare groups as run does', async () => {
  const { page } = await explore();
  await link(page, '+ kind').click();
  await shown(page, ['panel of kind']);
  await link(page, '+ Look for clusters').click();
  await shown(page, ['panel of kind', 'panel: Accounts that act together']);
  await page.getByText('Add a panel, group').click();
  await page.getByLabel('Follow terms').fill('ferry');
  await page.keyboard.press('Enter');
  await shown(page, ['panel of kind', 'panel: Accounts that act together', 'following ferry']);
  const { results } = await runOf(page);
  expect(await rowsIn(page, '#values')).toEqual(results.values.map(({ value, count }) => [value, String(count)]));
  expect(await page.locator('#terms dd').textContent()).toMatch(
    new RegExp(`^${results.terms.reduce((sum, { count }) => sum + count, 0)} of`),
  );
  expect(await page.locator('#clusters').textContent()).toContain(`${results.clusters[0].accounts} accounts`);

  await page.getByLabel('Group by').fill('weekday');
  await page.getByLabel('Compare').check();
  await page.getByRole('button', { name: 'Apply' }).click();
  await shown(page, [
    'panel of kind',
    'panel: Accounts that act together',
    'following ferry',
    'grouped by weekday',
    'compared',
  ]);
  const typical = (await runOf(page)).results.hashtags.map(
    (row) => `#${row.hashtag} ${row.count} here, ${row.rest} elsewhere`,
  );
  expect(typical.length).toBeGreaterThan(1);
  expect((await rowsIn(page, '#hashtags')).map(([label]) => label).sort()).toEqual(typical.sort());
  await link(page, 'Remove: grouped by weekday').click();
  await shown(page, ['panel of kind', 'panel: Accounts that act together', 'following ferry']);
});

test('a new click cancels the count before it, and a view that fails shows no old figures', async () => {
  const { page, child, done } = await explore();
  await page.route(/view.*where=word/, () => {});
  await page.locator('#words .only').first().click();
  await page.getByRole('progressbar').waitFor();
  const cancelled = page.waitForEvent('requestfailed');
  await page.locator('#hashtags').getByRole('link', { name: '#ferrystrike', exact: true }).click();
  expect((await cancelled).url()).toContain('where=word');
  await shown(page, ['hashtag is #ferrystrike']);

  await page.getByText('Add a panel, group').click();
  await page.getByLabel('Values of').fill('knid');
  await page.keyboard.press('Enter');
  await page.getByText('no record has the field "knid"').waitFor();
  expect(await page.locator('#results table').count()).toBe(0);
  child.kill('SIGINT');
  await done;
  await page.goBack();
  await page.getByText('The explorer does not answer').waitFor();
});

test.each(SCREENS)("at %i pixels in %s, users' text stays text, fits and can be read", async (width, colorScheme) => {
  const posts = [MARKUP, ...AWKWARD_WORDS].map((word, id) =>
    tweet({
      id: String(id),
      text: `owl ${word}`,
      handle: word,
      user: String(id),
      tags: [word],
      mood: word,
      created_at: `2024-05-1${id}T12:00:00Z`,
    }),
  );
  const cwd = tempFolder({ 'posts.jsonl': jsonLines(posts) });
  const { page, url } = await explore(['posts.jsonl'], { cwd, width, colorScheme });
  await page.goto(`${url}&rank=mood&match-all=owl`);
  await shown(page, ['panel of mood', 'with owl']);
  await page.getByText('Add a panel, group').click();
  await keepPicture(page, `explore-${width}-${colorScheme}`);
  expect(await overflowPixels(page)).toBe(0);
  expect(await accessibilityFaults(page)).toEqual([]);
  await page.locator('#values').getByRole('link', { name: MARKUP, exact: true }).click();
  await shown(page, ['panel of mood', 'with owl', `mood is ${MARKUP}`]);
  expect(await textsOf(page)).toEqual([`owl ${MARKUP}`]);
  expect(await page.locator('main img').count()).toBe(0);
  expect((await runOf(page, cwd)).stats.selected).toBe(1);
});

test('a bookmark opens its view after a restart, once the new address has been opened', async () => {
  const cwd = tempFolder({ 'posts.jsonl': jsonLines([tweet({ text: 'owls' }), tweet({ id: '2', text: 'larks' })]) });
  const { page, child, done } = await explore(['posts.jsonl'], { cwd });
  await link(page, 'owls').click();
  await shown(page, ['word is owls']);
  const bookmark = page.url();
  child.kill('SIGINT');
  await done;
  const { url } = await startExplorer(['posts.jsonl'], { cwd });
  // The browser logs each refusal as an error.
  page.removeAllListeners('console');
  await page.goto(bookmark);
  await page.getByText('Open the whole address').waitFor();
  await page.goto(url.href);
  await page.goto(bookmark, { waitUntil: 'commit' });
  await page.waitForURL((now) => now.searchParams.get('token') === url.searchParams.get('token'));
  await shown(page, ['word is owls']);
  expect(await textsOf(page)).toEqual(['owls']);
});

test('a cluster leads to the posts of its accounts', async () => {
  const { page } = await explore();
  await link(page, '+ Look for clusters').click();
  await shown(page, ['panel: Accounts that act together']);
  const [{ members, userIds }] = (await runOf(page)).results.clusters;
  await link(page, 'Narrow to these accounts').first().press('Enter');
  await shown(page, ['panel: Accounts that act together', `by ${members.join(', ')}`]);
  expect((await runOf(page)).request.user.toSorted()).toEqual(userIds.toSorted());
  await expectAsRun(page);
});
