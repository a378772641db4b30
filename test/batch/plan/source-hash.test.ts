import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { tempFolder } from '../../support/files.ts';

test('the source hash changes with any source file and any locked package, and with nothing else', () => {
  const cwd = tempFolder({
    'shared/batch/plan/plan.ts': 'a',
    'shared/jobs/deep/words.json': 'a',
    'package.json': '{"dependencies":{}}',
    'package-lock.json': 'a',
    'README.md': 'a',
  });
  const hashAfterChanging = (name) => {
    writeFileSync(join(cwd, name), String(Math.random()));
    execFileSync(process.execPath, [resolve('scripts/generate/source-hash.mjs')], { cwd });
    return readFileSync(join(cwd, 'shared/batch/plan/source-hash.generated.ts'), 'utf8');
  };
  const hashes = ['README.md', 'README.md', 'shared/jobs/deep/words.json', 'package-lock.json'].map(hashAfterChanging);
  expect(hashes.map((hash) => hashes.indexOf(hash))).toEqual([0, 0, 2, 3]);
});
