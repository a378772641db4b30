import { execFileSync } from 'node:child_process';
import { Command } from 'commander';
import { expect, test } from 'vitest';
import { addFlags, givenFields } from '../../../cli/flags.ts';
import { requestEntries } from '../../../shared/request.ts';
import { commandFor, runCommand } from '../../../shared/results/report/command.ts';

const AWKWARD = [
  `it's`,
  '$(echo x) `y` $HOME',
  'a,b',
  'a\\,b',
  'ends\\',
  '*x',
  '~',
  '=ls',
  '--top',
  'a\nb',
  'a\u001b[2Jb\u202e',
];

function readBack(command) {
  const printed = execFileSync('bash', ['-c', `tallybird() { shift; printf '%s\\0' "$@"; }; ${command}`]);
  const run = addFlags(new Command().argument('<input...>').exitOverride(), requestEntries);
  run.parse(String(printed).split('\0').slice(0, -1), { from: 'user' });
  return { input: run.args, ...givenFields(run, requestEntries) };
}

test('a shell and the flags read a command back as the request that it shows', () => {
  const request = {
    ...{ input: ['my posts.jsonl', '*.json', '-'], languages: ['en', 'es'], retweets: false, unique: true, top: 'all' },
    ...{ matchAll: AWKWARD, track: ['a,b', 'c'], where: AWKWARD.map((value) => `app=${value}`), splitSize: 1000 },
  };
  expect(readBack(runCommand(request))).toEqual(request);
});

test('a command holds nothing that would act on a terminal, and no input that would pass for a flag', () => {
  expect(
    runCommand({ input: ['-x'], matchAll: ['a\u001bb\u202e'], jobs: ['words', 'users'] }, ['--job-file', 'my job.ts']),
  ).toBe(String.raw`tallybird run ./-x --match-all $'a\x1bb\xe2\x80\xae' --jobs words,users --job-file 'my job.ts'`);
});

test("a report's command keeps a term's comma where the terms need a flag each", () => {
  const request = { input: ['posts.jsonl'], match: ['ends\\', 'a,b'] };
  expect(readBack(commandFor({ request }, {}, String))).toEqual(request);
});
