import { Command } from 'commander';
import { expect, test } from 'vitest';
import { addCommands } from '../../cli/commands/registry.ts';
import { parseStreamOptions } from '../../cli/stream/options.ts';
import { defineJob, InputError, openStream, run, UsageError } from '../../dist/index.js';
import manifest from '../../package.json' with { type: 'json' };
import { parseRequest } from '../../shared/request.ts';
import flagsOf02 from './captured/0.2/batch/flags.json' with { type: 'json' };
import flagsOf01 from './captured/batch/flags.json' with { type: 'json' };
import * as for01 from './programs/0.1/library.ts';
import * as for02 from './programs/0.2/library.ts';

const program = new Command();
addCommands(program);
const commandNamed = (name) => program.commands.find((command) => command.name() === name);

test.each([flagsOf01, flagsOf02].flatMap(Object.entries))('%s has every released flag', (name, released) => {
  const flags = commandNamed(name).options.map(({ long, required }) => (required ? `${long} <value>` : long));
  expect(flags).toEqual(expect.arrayContaining(released));
});

test('every released choice of a flag or an argument is still offered', () => {
  const choicesOf = (flag) => commandNamed('run').options.find(({ long }) => long === flag).argChoices;
  expect(choicesOf('--heuristic')).toEqual(expect.arrayContaining(['names', 'cwh', 'cvh', 'cch']));
  expect(choicesOf('--stats')).toEqual(expect.arrayContaining(['cat', 'topic']));
  const [what] = commandNamed('top').registeredArguments;
  expect(what.argChoices).toEqual(expect.arrayContaining(['hashtags', 'users', 'windows']));
});

test('a request keeps every released field and format, and the released default', () => {
  for (const { REQUEST } of [for01, for02]) expect(parseRequest(REQUEST)).toMatchObject(REQUEST);
  expect(parseRequest({ input: ['a'] }).top).toBe(10);
  const formats =
    'articles csv gkg json json-feed jsonl mastodon-events text tsv unbroken-text user-text x-archive xml-feed';
  for (const format of formats.split(' ')) expect(parseRequest({ input: ['a'], format }).format).toBe(format);
});

test('a stream keeps every released option and default', () => {
  for (const { STREAM_OPTIONS } of [for01, for02])
    expect(parseStreamOptions(STREAM_OPTIONS)).toMatchObject(STREAM_OPTIONS);
  const defaults = { window: '30s', slide: '10s', lateness: '5s', alert: 100, top: 10 };
  expect(parseStreamOptions({ sources: ['a'] })).toMatchObject(defaults);
});

test('the package has every released entry point and export', () => {
  expect(Object.keys(manifest.bin)).toContain('tallybird');
  expect(Object.keys(manifest.exports)).toEqual(expect.arrayContaining(['.', './cdk', './package.json']));
  for (const exported of [run, openStream, defineJob, InputError, UsageError]) expect(exported).toBeTypeOf('function');
});
