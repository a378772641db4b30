import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { runCli } from '../support/cli.ts';

test('smoke', async () => {
  const args = [
    'run',
    'samples/tweets.jsonl',
    '--lang',
    'en,es',
    '--json',
    '--split-size',
    '20000',
    '--partitions',
    '3',
  ];
  const cloud = await runCli([...args, '--cloud']);
  console.log(cloud.stderr, cloud.stdout.slice(-1800), readFileSync('cdk.json').length);
  expect(JSON.parse(cloud.stdout).results).toEqual(JSON.parse((await runCli(args)).stdout).results);
});
