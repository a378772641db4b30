import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';

test("programs that were written for each release compile against the package's declarations", () => {
  const args = ['node_modules/typescript/bin/tsc', '-p', 'test/released/programs', '--pretty', 'false'];
  expect(spawnSync(process.execPath, args, { encoding: 'utf8' })).toMatchObject({ stdout: '', status: 0 });
});
