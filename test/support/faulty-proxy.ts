import { once } from 'node:events';
import { Agent, createServer, request } from 'node:http';

/** A loopback proxy for a loopback port. `proxy.choose()` picks each request's fault, or nothing. */
export async function startFaultyProxy(targetPort) {
  const agent = new Agent({ keepAlive: true });
  const proxy = { choose: () => undefined, injected: {} };
  const server = createServer((incoming, outgoing) => {
    const fault = proxy.choose();
    const note = () => {
      proxy.injected[fault] = (proxy.injected[fault] ?? 0) + 1;
    };
    if (fault === 500 || fault === 503) {
      note();
      incoming
        .resume()
        .on('end', () =>
          outgoing.writeHead(fault).end(`<Error><Code>${fault === 503 ? 'SlowDown' : 'InternalError'}</Code></Error>`),
        );
      return;
    }
    const { method, url: path, headers } = incoming;
    const forwarded = request({ host: '127.0.0.1', port: targetPort, agent, method, path, headers }, async (reply) => {
      const body = Buffer.concat(await reply.toArray());
      if (fault === 'cut' && body.length > 1) {
        note();
        outgoing
          .writeHead(reply.statusCode, reply.headers)
          .write(body.subarray(0, body.length >> 1), () => outgoing.destroy());
      } else if (fault === 'lost reply') {
        note();
        outgoing.destroy();
      } else outgoing.writeHead(reply.statusCode, reply.headers).end(body);
    });
    incoming.pipe(forwarded.on('error', () => outgoing.destroy()));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return Object.assign(proxy, {
    endpoint: `http://127.0.0.1:${server.address().port}`,
    stop() {
      agent.destroy();
      server.closeAllConnections();
      server.close();
    },
  });
}
