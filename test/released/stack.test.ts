import { readFileSync } from 'node:fs';
import { App, Stack } from 'aws-cdk-lib';
import { Bucket } from 'aws-cdk-lib/aws-s3';
import { expect, test } from 'vitest';
import { parseSettings } from '../../infra/settings.ts';
import * as cdk from '../../infra/tallybird.ts';
import { tempFolder } from '../support/files.ts';
import { synthesize } from '../support/stack.ts';

/** What the construct of 5a8bc37 exported, and synthesized with every setting given. */
const released = JSON.parse(readFileSync('test/released/stack.json', 'utf8'));
const template = synthesize({ ...released.settings, stackName: 'Second' }).toJSON();

test('every released setting is accepted with its value', () => {
  for (const settings of [released.settings, released.otherSettings])
    expect(parseSettings(settings)).toMatchObject(settings);
});

test.each([
  { stream: false, writeLocations: ['totals/daily/'] },
  { stream: false, writeLocations: ['totals/'] },
  { writeLocations: ['totals/'] },
  { totals: false, writeLocations: ['totals/log/'] },
  { writeLocations: ['totals/daily/', 'totals/logs', 'results/more/'] },
])('%j is accepted as in 0.1, which kept nothing under totals/', (settings) => {
  expect(parseSettings(settings)).toMatchObject(settings);
});

test('every released output is there and names the same resource', () => {
  expect(template.Outputs).toMatchObject(released.outputs);
});

test('whatever holds data, a position or a history keeps its logical id, its keys and its deletion policy', () => {
  expect(template.Resources).toMatchObject(released.stateful);
});

test("tallybird/cdk has its exports, and the construct its members and a team's own bucket", () => {
  expect(Object.keys(cdk)).toEqual(expect.arrayContaining(released.exports));

  const stack = new Stack(new App({ outdir: tempFolder(), context: { 'aws:cdk:disable-asset-staging': true } }), 'Own');
  const bucket = new Bucket(stack, 'Bucket');
  const construct = new cdk.Tallybird(stack, 'Trends', { bucket, stream: false });
  expect(released.members.filter((name) => !construct[name])).toEqual([]);
  expect(construct.bucket).toBe(bucket);
});
