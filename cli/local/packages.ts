import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { PACKAGE_NAMES } from '../../shared/batch/plan/source-hash.generated.ts';

/** The installed version of each dependency. An installation picks its own, which may be newer than the build's. */
export function installedPackages(): string[] {
  const { resolve } = createRequire(import.meta.url);
  return PACKAGE_NAMES.map((name) => {
    // Not every package exports its package.json, so it is looked for as a file.
    const manifest = resolve
      .paths(name)
      ?.map((folder) => join(folder, name, 'package.json'))
      .find((path) => existsSync(path));
    return `${name}@${manifest && JSON.parse(readFileSync(manifest, 'utf8')).version}`;
  });
}
