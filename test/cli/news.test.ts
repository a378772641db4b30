import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { runCli } from '../support/cli.ts';
import { tempFolder } from '../support/files.ts';
import { feedServer, gkgRow, rss } from '../support/news.ts';

const WORLD = rss(
  '<title>All over Quito\u009d</title><description>It fell on Madrid.</description><pubDate>Monday</pubDate><link>https://example.org/1</link>',
);

async function setUp() {
  const server = await feedServer({ world: WORLD });
  const cwd = tempFolder({ 'feeds.json': JSON.stringify(server.feeds('world', 'dead')), 'note.txt': 'On to Cusco.' });
  return { server, cwd, cli: (...args) => runCli(args, { cwd }) };
}

test('feeds prints the chosen feed, and lists without fetching', async () => {
  const { server, cli } = await setUp();
  expect((await cli('feeds', '--list')).stdout).toContain(server.url('dead'));
  expect(await cli('feeds', '--feed', 'sport')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('choose from world, dead'),
  });
  expect((await cli('feeds', '--config', 'feeds.json', '--feed', 'world')).stdout).toBe(
    'All over Quito\ufffd\nIt fell on Madrid.\nworld  Monday  https://example.org/1\n\n1 article from 1 feed\n',
  );
  expect(server.requests).toEqual({ world: 1 });
});

test('a list and the file saved from it give the same rows, both marked incomplete', async () => {
  const { cli } = await setUp();
  expect(await cli('feeds', '--out', 'saved.jsonl')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('feed dead'),
  });
  expect((await cli('feeds', '--out', 'saved.jsonl')).status).toBe(2);
  for (const input of ['feeds.json', 'saved.jsonl']) {
    expect(JSON.parse((await cli('run', input, '--json')).stdout)).toMatchObject({
      complete: false,
      missingSources: [expect.stringContaining('feed dead')],
      results: { entities: [{ entity: 'Madrid' }, { entity: 'Quito' }] },
    });
  }
});

test("a fetched feed has its items' own fields, also once it is saved", async () => {
  const items = ['Sport', 'Art'].map(
    (name) => `<title>On ${name}</title><category domain="d${name}">${name}</category><category>All</category>`,
  );
  const server = await feedServer({ world: rss(...items) });
  const cwd = tempFolder({ 'feeds.json': JSON.stringify(server.feeds('world')) });
  await runCli(['feeds', '--out', 'saved.jsonl'], { cwd });
  for (const input of ['feeds.json', 'saved.jsonl']) {
    const flags = ['--where', 'category=Art', '--group', 'category', '--rank', 'category.domain', '--json'];
    expect(JSON.parse((await runCli(['run', input, ...flags], { cwd })).stdout).results.values).toMatchObject([
      { group: 'All', value: 'dArt', count: 1 },
      { group: 'Art', value: 'dArt', count: 1 },
    ]);
  }
});

test('run takes a feed URL, prints one grouping and writes both', async () => {
  const { server, cwd, cli } = await setUp();
  const { stdout } = await cli('run', server.url('world'), '--stats', 'topic', '--known-only', '--out', 'out');
  expect(stdout).toMatch(/^1 article .*\n\nEntities by topic: GEOGRAPHY\n.*\n +Madrid +LOCATION +1\n\n1 record/);
  expect(readFileSync(`${cwd}/out/entities.csv`, 'utf8')).toContain('Madrid,LOCATION,GEOGRAPHY,1');
  expect(readFileSync(`${cwd}/out/entitiesByTopic.csv`, 'utf8')).toContain('GEOGRAPHY,Madrid,LOCATION,1');
});

test('a run whose every feed is dead fails and writes nothing', async () => {
  const { server, cwd, cli } = await setUp();
  expect(await cli('run', server.url('dead'), '--out', 'out')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('answered 404'),
  });
  expect(existsSync(`${cwd}/out`)).toBe(false);
});

test('a list of feeds found in a folder is not fetched', async () => {
  const { server, cli } = await setUp();
  expect(JSON.parse((await cli('run', '.', '--json')).stdout).results.entities).toMatchObject([{ entity: 'Cusco' }]);
  expect(server.requests).toEqual({});
});

test('--exclude takes a list, and a name with a comma', async () => {
  const cwd = tempFolder({ 'a.gkg.csv': gkgRow(['Alder, Finch', 'Alder', 'Lima', 'Quito']) });
  const { stdout } = await runCli(
    ['run', 'a.gkg.csv', '--exclude', 'Alder\\, Finch,Lima', '--exclude', 'Quito', '--json'],
    { cwd },
  );
  expect(JSON.parse(stdout).results.topics).toEqual([{ day: '2026-03-02', topic: 'Alder', count: 1 }]);
});

test("run fetches an OPML list, passes on a feed's encoding warning, and leads with kinds", async () => {
  const server = await feedServer({
    latin: Buffer.from(rss('<title>Un día con Ana Muñoz en Quito</title>'), 'latin1'),
  });
  const cwd = tempFolder({
    'mine.opml': `<opml><body><outline text="latin" xmlUrl="${server.url('latin')}"/></body></opml>`,
    'none.opml': '<opml><body/></opml>',
  });
  const { stdout, stderr } = await runCli(['run', 'mine.opml'], { cwd });
  expect(stdout).toMatch(
    /^1 article without a time\n\nEntities by kind: PERSON\n.*? +Ana Muñoz +1\n\nEntities by kind: LOCATION.*are inferred/s,
  );
  expect(stderr).toMatch(/warning: feed latin .*what is not UTF-8 was read as/);
  expect(await runCli(['run', 'none.opml'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('none.opml: lists no feeds'),
  });
});
