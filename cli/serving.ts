// What the live page and the explorer do alike to serve a page to this machine only.
import { once } from 'node:events';
import type { IncomingHttpHeaders, OutgoingHttpHeaders, Server, ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { codeOf, messageOf, UsageError } from '../shared/errors.ts';
import { type Assets, contentPolicy } from '../shared/results/report/page.ts';

const LOOPBACK = '127.0.0.1';
export const FOREIGN_HOST = `Open this page at ${LOOPBACK} or localhost.`;

/** A foreign name that resolves to loopback would let its site read the page. Any port, for tunnels. */
export function isOwnHost({ host = '' }: IncomingHttpHeaders): boolean {
  return /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i.test(host);
}

/** The policy of a page with these assets, and what begins each of its server's responses. */
export function responder(assets: Assets) {
  const policy = `${contentPolicy(assets)}; connect-src 'self'`;
  const begin = (response: ServerResponse, status: number, type: string, headers?: OutgoingHttpHeaders) =>
    response.writeHead(status, {
      'Content-Security-Policy': `${policy}; frame-ancestors 'none'`,
      'Cross-Origin-Resource-Policy': 'same-origin',
      'Referrer-Policy': 'no-referrer',
      'X-Content-Type-Options': 'nosniff',
      'Cache-Control': 'no-store',
      'Content-Type': `${type}; charset=utf-8`,
      ...headers,
    });
  return { policy, begin };
}

/** Gives the server's address. Port 0 takes a free one. */
export async function listen(server: Server, port: number, page: string): Promise<string> {
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    const reason = codeOf(error) === 'EADDRINUSE' ? 'it is in use; choose another' : messageOf(error);
    throw new UsageError(`cannot serve ${page} on port ${port}: ${reason}`, { cause: error });
  }
  return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
}

export async function stopServing(server: Server): Promise<void> {
  const closed = once(server.close(), 'close');
  server.closeAllConnections();
  await closed;
}
