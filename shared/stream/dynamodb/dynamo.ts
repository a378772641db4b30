import { setTimeout as sleep } from 'node:timers/promises';
import {
  type AttributeValue,
  BatchGetItemCommand,
  DynamoDBClient,
  type DynamoDBClientConfig,
  PutItemCommand,
  paginateQuery,
  ScanCommand,
} from '@aws-sdk/client-dynamodb';
import { marshall, unmarshall } from '@aws-sdk/util-dynamodb';
import { checkVersion, STREAM_FORMAT_VERSION, TOTALS_FORMAT_VERSION } from '../version.ts';
import { expiryIn, type Item, type Key, type Table } from './table.ts';

const MAX_KEYS_PER_GET = 100;
const MAX_ATTEMPTS = 10;

type Attributes = Record<string, AttributeValue>;

function marshal(values: object): Attributes {
  // A job may sum to a number beyond the safe ones, and may call a column "constructor".
  return marshall(values, {
    removeUndefinedValues: true,
    allowImpreciseNumbers: true,
    convertClassInstanceToMap: true,
  });
}

function identity({ pk, sk }: Key): string {
  return `${pk.length} ${pk}${sk}`;
}

export class DynamoTable implements Table {
  readonly client: DynamoDBClient;

  constructor(
    private readonly name: string,
    config: DynamoDBClientConfig = {},
  ) {
    const requestHandler = { connectionTimeout: 5000, socketTimeout: 15_000 };
    this.client = new DynamoDBClient({ maxAttempts: MAX_ATTEMPTS, requestHandler, ...config });
  }

  async get(keys: readonly Key[]): Promise<(Item | undefined)[]> {
    const found = new Map<string, Item>();
    for (let start = 0; start < keys.length; start += MAX_KEYS_PER_GET) {
      let wanted = keys.slice(start, start + MAX_KEYS_PER_GET).map(({ pk, sk }) => marshal({ pk, sk }));
      // A throttled or oversized read returns some items and lists the rest. This loop ends, because
      // DynamoDB answers with an error when it can read none of them.
      for (let round = 0; wanted.length > 0; round++) {
        if (round > 0) await sleep(Math.random() * 25 * Math.min(round, MAX_ATTEMPTS));
        const { Responses, UnprocessedKeys } = await this.client.send(
          new BatchGetItemCommand({ RequestItems: { [this.name]: { Keys: wanted, ConsistentRead: true } } }),
        );
        for (const attributes of Responses?.[this.name] ?? []) {
          const item = this.itemOf(attributes);
          found.set(identity(item), item);
        }
        wanted = UnprocessedKeys?.[this.name]?.Keys ?? [];
      }
    }
    return keys.map((key) => found.get(identity(key)));
  }

  async put(item: Item): Promise<boolean> {
    const command = new PutItemCommand({
      TableName: this.name,
      Item: marshal({ version: STREAM_FORMAT_VERSION, ...item }),
      // An expired item may be replaced, since DynamoDB can take days to delete it.
      ConditionExpression: 'attribute_not_exists(pk) OR revision < :revision OR expiresAt < :now',
      ExpressionAttributeValues: marshal({ ':revision': item.revision, ':now': expiryIn(0) }),
    });
    try {
      await this.client.send(command);
      return true;
    } catch (error) {
      if ((error as Error).name === 'ConditionalCheckFailedException') return false;
      throw error;
    }
  }

  async *query(pk: string, { through, pageSize }: { through?: string; pageSize?: number } = {}): AsyncGenerator<Item> {
    const query = {
      TableName: this.name,
      KeyConditionExpression: through ? 'pk = :pk AND sk <= :through' : 'pk = :pk',
      ExpressionAttributeValues: marshal({ ':pk': pk, ':through': through }),
      ConsistentRead: true,
      ScanIndexForward: false,
    };
    for await (const { Items = [] } of paginateQuery({ client: this.client, pageSize }, query))
      for (const attributes of Items) yield this.itemOf(attributes);
  }

  async scanOldTotals(after: Key | undefined): Promise<{ items: Item[]; cursor?: Key }> {
    const { Items = [], LastEvaluatedKey } = await this.client.send(
      new ScanCommand({
        TableName: this.name,
        FilterExpression: 'attribute_exists(marks)',
        ConsistentRead: true,
        ExclusiveStartKey: after && marshal(after),
      }),
    );
    const cursor = LastEvaluatedKey && (unmarshall(LastEvaluatedKey) as Key);
    return { items: Items.map((attributes) => this.itemOf(attributes)), cursor };
  }

  private itemOf(attributes: Attributes): Item {
    const item = unmarshall(attributes, { wrapNumbers: Number }) as Item;
    checkVersion(item.version, `${this.name}: item ${item.pk}`, TOTALS_FORMAT_VERSION);
    return item;
  }
}
