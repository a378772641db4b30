import { execFile, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';

export const RELEASE = '5a8bc37';
/** False in a shallow clone, or in a copy without history. */
export const hasRelease = spawnSync('git', ['cat-file', '-e', `${RELEASE}^{commit}`]).status === 0;

/** The folder of the release, taken from git's history and built with its own locked packages. It is made once. */
export async function builtRelease(commit = RELEASE) {
  const folder = resolve('.cache', `release-${commit}`);
  const [archive, marker] = [join(folder, 'source.tar'), join(folder, 'built')];
  if (existsSync(marker)) return folder;
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const run = promisify(execFile);
  await run('git', ['archive', '--output', archive, commit]);
  await run('tar', ['-xf', archive], { cwd: folder });
  await run('npm', ['ci', '--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund'], { cwd: folder });
  await run(process.execPath, ['scripts/build.mjs'], { cwd: folder });
  writeFileSync(marker, '');
  return folder;
}
