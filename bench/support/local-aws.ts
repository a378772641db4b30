import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import S3rver from '@20minutes/s3rver';
import { CreateTableCommand } from '@aws-sdk/client-dynamodb';
import dynalite from 'dynalite';
import { TABLE_SCHEMA } from '../../shared/deployment/stream-names.ts';
import { S3Storage } from '../../shared/storage/s3.ts';
import { createS3Client } from '../../shared/storage/s3-client.ts';
import { DynamoTable } from '../../shared/stream/dynamodb/dynamo.ts';
import { listen, Meter } from './meter.ts';

const credentials = { accessKeyId: 'S3RVER', secretAccessKey: 'S3RVER' };
const region = 'us-east-1';

async function createTable(endpoint: string, name: string): Promise<DynamoTable> {
  const table = new DynamoTable(name, { endpoint, region, credentials });
  const keys = [TABLE_SCHEMA.partitionKey, TABLE_SCHEMA.sortKey];
  await table.client.send(
    new CreateTableCommand({
      TableName: name,
      BillingMode: 'PAY_PER_REQUEST',
      KeySchema: keys.map((AttributeName, place) => ({ AttributeName, KeyType: place ? 'RANGE' : 'HASH' })),
      AttributeDefinitions: keys.map((AttributeName) => ({ AttributeName, AttributeType: 'S' })),
    }),
  );
  await sleep(100);
  return table;
}

/** A table and a bucket on loopback. `table` and `storage` reach them directly, and `env` leads through the meter. */
export async function startLocalAws(names: { table: string; bucket: string }) {
  const directory = mkdtempSync(join(tmpdir(), 'tallybird-bench-'));
  const configureBuckets = [{ name: names.bucket }];
  const s3Options = { address: '127.0.0.1', port: 0, silent: true, allowMismatchedSignatures: true };
  const s3 = new S3rver({ ...s3Options, directory, configureBuckets });
  const dynamodb = dynalite({ createTableMs: 0 });
  const endpoints = { s3: `http://127.0.0.1:${(await s3.run()).port}`, dynamodb: await listen(dynamodb) };
  const meter = new Meter(endpoints);
  const client = createS3Client({ endpoint: endpoints.s3, forcePathStyle: true, region, credentials });
  const table = await createTable(endpoints.dynamodb, names.table);
  return {
    meter,
    table,
    storage: new S3Storage(client),
    env: {
      AWS_ENDPOINT_URL: await listen(meter.server),
      AWS_REGION: region,
      AWS_ACCESS_KEY_ID: credentials.accessKeyId,
      AWS_SECRET_ACCESS_KEY: credentials.secretAccessKey,
      AWS_EC2_METADATA_DISABLED: 'true',
    },
    async stop() {
      for (const each of [client, table.client]) each.destroy();
      for (const server of [meter.server, dynamodb]) server.close();
      await s3.close();
      rmSync(directory, { recursive: true });
    },
  };
}
