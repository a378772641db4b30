import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { CLI, runCli } from '../support/cli.ts';

function start(...nodeFlags) {
  const code = `const { script } = require(${JSON.stringify(CLI)}); console.error(script.cachedDataRejected)`;
  const command = [process.execPath, ...nodeFlags, '--eval', code, '--', '--version'];
  return execFileSync('sh', ['-c', '"$@" 2>&1', 'sh', ...command], { encoding: 'utf8' })
    .trim()
    .split('\n');
}

test('the command starts from the bytecode that the build kept', () => {
  expect(start()).toEqual([manifest.version, 'false']);
});

test('the command also starts where V8 refuses that bytecode', () => {
  expect(start('--no-opt')).toEqual([manifest.version, 'true']);
});

test.each(['version', 'platform', 'arch'])('the bytecode is not even offered to a Node of another %s', (field) => {
  const pretence = `data:text/javascript,Object.defineProperty(process, '${field}', { value: 'other' })`;
  expect(start('--import', pretence)).toEqual([manifest.version, 'undefined']);
});

test.each([
  ['rnu', 'Did you mean run?'],
  ['constructor', "unknown command 'constructor'"],
])('"%s" is no command, and so all are offered', async (word, answer) => {
  expect((await runCli([word])).stderr).toContain(answer);
});
