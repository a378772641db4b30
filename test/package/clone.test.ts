import { execFile } from 'node:child_process';
import fs from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { tempFolder } from '../support/files.ts';

const NOT_COPIED = ['.cache', '.git', '.venv', 'cdk.out', 'node_modules', 'test'];

function changeTimes(folder) {
  const changedNs = (name) => fs.statSync(join(folder, name), { bigint: true }).ctimeNs;
  return ['.', ...fs.readdirSync(folder, { recursive: true })].map((name) => [name, changedNs(name)]);
}

test('the CDK leaves dist/ as it is, and builds elsewhere only once the source has changed', async () => {
  const cwd = tempFolder();
  for (const name of fs.readdirSync('.').filter((name) => !NOT_COPIED.includes(name)))
    fs.cpSync(name, join(cwd, name), { recursive: true });
  fs.symlinkSync(resolve('node_modules'), join(cwd, 'node_modules'));
  const before = changeTimes(join(cwd, 'dist'));
  const synthesize = async () => {
    await promisify(execFile)(resolve('node_modules/.bin/cdk'), ['synth', '--quiet', '--no-notices'], { cwd });
    expect(changeTimes(join(cwd, 'dist'))).toEqual(before);
  };

  await synthesize();
  expect(fs.existsSync(join(cwd, '.cache/stack'))).toBe(false);

  // A name, since the bundler may break a string across two lines.
  fs.appendFileSync(join(cwd, 'functions/planner.ts'), 'globalThis.editedSinceTheBuild = true;\n');
  await synthesize();
  const bundles = fs
    .readdirSync(join(cwd, 'cdk.out'), { recursive: true })
    .filter((name) => name.endsWith('index.mjs'));
  const isEdited = (name) => fs.readFileSync(join(cwd, 'cdk.out', name)).includes('editedSinceTheBuild');
  expect(bundles.filter(isEdited)).toHaveLength(1);
});
