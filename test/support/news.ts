import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';
import { readInput } from '../../shared/input/read.ts';
import { decoded } from '../../shared/text/span.ts';

/** One line of a GKG 2 file. */
export function gkgRow(names, stamp = '20260302091500', columnCount = 27) {
  const columns = Array(columnCount).fill('');
  Object.assign(columns, [`${stamp}-1`, stamp, '1', 'news.example.org', 'a "stray quote']);
  if (columnCount > 23) columns[23] = names.map((name, index) => `${name},${index * 40}`).join(';');
  return `${columns.join('\t')}\n`;
}

export function rss(...items) {
  const body = items.map((item) => `<item>${item}</item>`).join('\n');
  return `<?xml version="1.0"?>\n<rss version="2.0"><channel><title>The Channel</title>${body}</channel></rss>`;
}

export function dictionaryEntry(label, keywords = [label], Category = 'ORGANIZATION', Topics = ['BUSINESS']) {
  return { label, Category, Topics, keywords };
}

function withNames(record) {
  const names = [];
  record.forEachName((name) => names.push(decoded(name)));
  return { kind: record.kind, day: record.day, names };
}

/** The records and skips of a file, given to the reader `chunkBytes` at a time. */
export async function readNews(content, { name = 'file', chunkBytes = Infinity } = {}) {
  const bytes = Buffer.from(content);
  async function* chunks() {
    for (let at = 0; at < bytes.length; at += chunkBytes) yield bytes.subarray(at, at + chunkBytes);
  }
  const [records, skips] = [[], []];
  await readInput(
    name,
    chunks(),
    {},
    {
      begin: () => true,
      record: (record) => records.push(record.kind === 'mentions' ? withNames(record) : record),
      skip: (kind, offset, reason) => skips.push({ kind, offset, reason }),
      passOver(reason) {
        throw new Error(reason);
      },
      warn() {},
      async drain() {},
    },
  );
  return { records, skips };
}

/** A loopback server. Each route is a body, or a function of the response and the number of the request. */
export async function feedServer(routes) {
  const requests = {};
  const server = createServer(({ url }, response) => {
    const path = url.slice(1).split('?')[0];
    requests[path] = (requests[path] ?? 0) + 1;
    const route = routes[path];
    if (typeof route === 'function') route(response, requests[path]);
    else response.writeHead(route === undefined ? 404 : 200).end(route);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  const url = (path) => `http://127.0.0.1:${server.address().port}/${path}`;
  return { url, requests, feeds: (...labels) => labels.map((label) => ({ label, url: url(label), type: 'xml' })) };
}
