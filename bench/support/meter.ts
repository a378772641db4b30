import { once } from 'node:events';
import { createServer, type IncomingMessage, request, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { MODEL } from '../../shared/batch/aws/model.ts';

/** How long DynamoDB and SNS are taken to answer. */
const ANSWER_SECONDS = 0.015;

export function newUsage() {
  return { writeUnits: 0, readUnits: 0, s3Writes: 0, s3Reads: 0, bytes: 0, answerSeconds: 0 };
}
export type Usage = ReturnType<typeof newUsage>;

export async function listen(server: Server): Promise<string> {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

async function forward(endpoint: string, { url, method, headers }: IncomingMessage, body: Buffer) {
  const sent = request(endpoint + url, { method, headers: { ...headers, 'content-length': body.length } }).end(body);
  const [answer] = (await once(sent, 'response')) as [IncomingMessage];
  return { status: answer.statusCode!, headers: answer.headers, body: await buffer(answer) };
}

/** Stands before DynamoDB and S3 on loopback, answers for SNS, and adds up what AWS would bill. */
export class Meter {
  usage = newUsage();
  readonly server = createServer((incoming, response) => void this.serve(incoming, response));

  constructor(private readonly endpoints: { dynamodb: string; s3: string }) {}

  private async serve(incoming: IncomingMessage, response: ServerResponse): Promise<void> {
    const { usage } = this;
    // A request is taken to have waited for every answer that came before it, so only those that overlap share time.
    const sentSeconds = usage.answerSeconds;
    const body = await buffer(incoming);
    const service = /\/(\w+)\/aws4_request/.exec(incoming.headers.authorization ?? '')?.[1];
    const answer =
      service === 'sns'
        ? { status: 200, headers: {}, body: Buffer.from('<PublishResponse><PublishResult/></PublishResponse>') }
        : await (service === 's3' ? this.askS3(incoming, body) : this.askDynamoDb(incoming, body));
    const seconds = service === 's3' ? MODEL.firstByteSeconds : ANSWER_SECONDS;
    usage.answerSeconds = Math.max(usage.answerSeconds, sentSeconds + seconds);
    usage.bytes += body.length + answer.body.length;
    response.writeHead(answer.status, answer.headers).end(answer.body);
  }

  private askS3(incoming: IncomingMessage, body: Buffer) {
    // A listing costs as much as a write, and a delete is free.
    if (incoming.method === 'GET' && !incoming.url?.includes('list-type')) this.usage.s3Reads++;
    else if (incoming.method !== 'DELETE') this.usage.s3Writes++;
    return forward(this.endpoints.s3, incoming, body);
  }

  private async askDynamoDb(incoming: IncomingMessage, body: Buffer) {
    const input = { ...JSON.parse(body.toString()), ReturnConsumedCapacity: 'TOTAL' };
    const answer = await forward(this.endpoints.dynamodb, incoming, Buffer.from(JSON.stringify(input)));
    // A write whose condition fails is billed, and reports nothing.
    const { ConsumedCapacity = { CapacityUnits: Math.ceil(body.length / 1024) } } = JSON.parse(answer.body.toString());
    const units = [ConsumedCapacity].flat().reduce((sum, { CapacityUnits }) => sum + CapacityUnits, 0);
    // The server leaves out the index. Each write of an item in it is taken to cost one more unit.
    if (input.Item) this.usage.writeUnits += units + Number('ranking' in input.Item);
    else this.usage.readUnits += units;
    return answer;
  }
}
