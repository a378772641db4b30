import { Command } from 'commander';
import { expect, test } from 'vitest';
import { addFlags, valuesOf } from '../../cli/flags.ts';
import { parseStreamOptions } from '../../cli/stream/options.ts';
import { options } from '../../shared/options/declare.ts';
import {
  byteSize,
  dollars,
  files,
  listOf,
  names,
  positiveInteger,
  rowLimit,
  toggle,
} from '../../shared/options/kinds.ts';
import { mapInputLocations, parseRequest } from '../../shared/request.ts';
import { selectionFlags } from '../../shared/stream/selection.ts';
import { runCli } from '../support/cli.ts';

const ENTRIES = {
  ...options('Output', {
    minShared: { kind: positiveInteger(5), default: 2, help: 'the least count' },
    rows: { kind: rowLimit, flag: '--top', help: 'rows' },
    size: { kind: byteSize, help: 'a size' },
    budget: { kind: dollars, help: 'an amount' },
    extra: { kind: files, help: 'more files' },
  }),
  ...options('Which posts', {
    track: { kind: listOf('term'), help: 'terms' },
    codes: { kind: names('must be codes', 'must hold a code'), argument: 'es,ca', help: 'codes' },
    replies: { kind: toggle, flag: '--no-replies', help: 'no replies' },
  }),
};
const newCommand = () => addFlags(new Command().exitOverride().configureOutput({ writeErr() {} }), ENTRIES);
const valuesFor = (args) => valuesOf(newCommand().parse(args.split(' ').filter(Boolean), { from: 'user' }), ENTRIES);

test('a declaration gives its help, in the order of the sections', () => {
  expect(newCommand().helpInformation()).toMatch(
    /Which posts:\n {2}--track <a,b> +terms\n {2}--codes <es,ca>.*Output:\n {2}--min-shared <N> +the least count \(default: 2\)/s,
  );
});

test.each([
  ['', {}],
  ['--min-shared 5', { minShared: 5 }],
  ['--top all --no-replies', { rows: 'all', replies: false }],
  ['--size 1.5KiB --budget .5', { size: 1536, budget: 0.5 }],
  ['--track a,b\\,c --track d --codes ,es', { track: ['a', 'b,c', 'd'], codes: ['es'] }],
  ['--extra a,b --extra c', { extra: ['a,b', 'c'] }],
])('"%s" sets only its own fields and the defaults', (args, fields) => {
  expect(valuesFor(args)).toEqual({ minShared: 2, ...fields });
});

test.each([
  ['--min-shared 0', "option '--min-shared <N>' argument '0' is invalid. Give a whole number above 0."],
  ['--min-shared 6', '"minShared" must be a whole number from 1 to 5, not 6'],
  ['--top 1.5', 'Give a whole number above 0, or "all".'],
  ['--size 0', 'Give a size such as'],
  ['--budget 0', 'Give an amount such as'],
  ['--budget 1e3', 'Give an amount such as'],
  ['--track a,', '"track.1" must be a term with something in it'],
  ['--codes ,', '"codes" must hold a code'],
])('"%s" is refused', (args, message) => {
  expect(() => valuesFor(args)).toThrow(message);
});

test.each([
  [{ maxDollars: 0 }, 'must be an amount of US dollars above 0'],
  [{ maxMalformedShare: 1.01 }, 'must be a share from 0 to 1'],
  [{ maxMalformedShare: -0.01 }, 'must be a share from 0 to 1'],
  [{ output: '' }, 'must be a folder'],
  [{ match: [] }, 'must hold a term'],
])('a request with %j is refused', (fields, message) => {
  expect(() => parseRequest({ input: ['a'], ...fields })).toThrow(message);
});

test.each([0, Infinity])('a stream cannot have the speed %d', (speed) => {
  expect(() => parseStreamOptions({ sources: ['a'], speed })).toThrow('must be a number above 0');
});

test.each([
  ['feeds --list --out a', "option '--list' cannot be used with option '--out <file>'"],
  ['stream a --port 65536', 'Give a port from 0 to 65535.'],
  ['run a --stats x', 'Allowed choices are kind, cat, topic.'],
])('"tallybird %s" is refused', async (args, message) => {
  expect(await runCli(args.split(' '))).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test('the files that options name are read like the input, and the output is not', () => {
  const request = parseRequest({ input: ['a'], dictionary: 'b', pseudonymise: 'c', output: 'd' });
  const resolved = { input: ['/a'], dictionary: '/b', pseudonymise: '/c', output: 'd' };
  expect(mapInputLocations(request, (location) => `/${location}`)).toMatchObject(resolved);
});

test("a stream's selection keeps the spelling that its state has stored", () => {
  const selection = {
    retweets: false,
    withoutUser: ['b', 'a'],
    timezone: 'UTC',
    to: '2020-01-01',
    languages: ['ca', 'es'],
  };
  expect(selectionFlags(selection).join(' ')).toBe(
    '--lang ca,es --to 2020-01-01 --timezone UTC --without-user "a,b" --no-retweets',
  );
  expect(selectionFlags({ retweets: true, timezone: 'UTC', top: 3 })).toEqual([]);
});
