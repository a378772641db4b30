// Installs what is missing and builds, so that `npm start` and `npm test` work on a fresh clone.
import { execSync } from 'node:child_process';
import { statSync } from 'node:fs';

const modifiedMs = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (modifiedMs('node_modules/.package-lock.json') < modifiedMs('package-lock.json')) {
  // Installing ends with the build, by the `prepare` script.
  execSync('npm ci --include=dev --prefer-offline --no-audit --no-fund', { stdio: ['ignore', 2, 2] });
} else {
  await import('./build.mjs');
}
