import { once } from 'node:events';
import { request } from 'node:http';
import { createParser } from 'eventsource-parser';
import { expect, onTestFinished, test, vi } from 'vitest';
import { serveLivePage } from '../../../cli/live/server.ts';
import { windowAt } from './windows.ts';

async function serve(options?) {
  const live = await serveLivePage(options);
  onTestFinished(() => live.close());
  return live;
}

async function ask(url, options = {}) {
  const [response] = await once(request(url, { agent: false, ...options }).end(), 'response');
  return response.setEncoding('utf8');
}

async function watch({ url }) {
  const events = [];
  const parser = createParser({ onEvent: ({ event, data }) => events.push(event ?? JSON.parse(data).view) });
  const response = await ask(`${url}events`);
  response.on('data', (text) => parser.feed(text));
  return { events, ended: new Promise((resolve) => response.on('end', resolve)) };
}

test('serves the page on a free loopback port, allowing only its own script', async () => {
  const { url } = await serve();
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  const { statusCode, headers } = await ask(url);
  expect(statusCode).toBe(200);
  expect(headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'sha256-[^' ]+';/);
  expect(headers['content-security-policy']).not.toContain('unsafe');
});

test('names a port that is taken, and takes it once it is free', async () => {
  const first = await serve({ port: 0 });
  const port = Number(new URL(first.url).port);
  await expect(serveLivePage({ port })).rejects.toMatchObject({
    name: 'UsageError',
    message: `cannot serve the live page on port ${port}: it is in use; choose another`,
  });
  await first.close();
  expect((await serve({ port })).url).toBe(first.url);
});

test.each([
  ['', { headers: { host: 'localhost:8080' } }, 200],
  ['?from=bookmark', {}, 200],
  ['', { headers: { host: 'tallybird.example' } }, 403],
  ['events', { headers: { host: '127.0.0.1.tallybird.example' } }, 403],
  ['', { method: 'POST' }, 405],
  ['package.json', {}, 404],
])('answers /%s with %j by %i', async (path, options, status) => {
  const { url } = await serve();
  expect((await ask(url + path, options)).statusCode).toBe(status);
});

test('sends a burst of windows as one update', async () => {
  const live = await serve();
  const { events } = await watch(live);
  for (let index = 0; index < 500; index++) live.show(windowAt(index, { owls: index }));
  await vi.waitFor(() => expect(events).toHaveLength(2), 30_000);
  expect(events).toMatchObject([null, { hashtags: [{ label: '#owls', count: 499 }] }]);
});

test('a stream that has ended rests on its last window with new posts, and still serves the others', async () => {
  const live = await serve();
  for (const [index, posts] of [5, 5, 0, 0].entries()) {
    const window = windowAt(index, { owls: index });
    live.show({ ...window, slide: { ...window.slide, posts } });
  }
  live.end();
  const [first] = await once(await ask(`${live.url}events`), 'data');
  expect(first).toMatch(/event: last\ndata: .*"place":{"shown":1,"first":0,"last":3}/);
  expect(await (await fetch(`${live.url}windows/3`)).json()).toMatchObject({ hashtags: [{ count: 3 }] });
});

test('gives a late viewer the history, and every viewer the last window before it closes', async () => {
  const live = await serve();
  live.show(windowAt(0, { owls: 1 }));
  const { events, ended } = await watch(live);
  live.show(windowAt(1, { owls: 2 }));
  await live.close();
  await ended;
  expect(events.map((event) => event.trend?.series[0].counts ?? event)).toEqual([[1], [1, 2], 'end']);
  await expect(ask(live.url)).rejects.toMatchObject({ code: 'ECONNREFUSED' });
});
