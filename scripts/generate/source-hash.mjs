// Hashes everything that counting is built from, so that no build uses another's plans or partial counts.
// The generators run in the order of their names, so what the others wrote is in the hash too.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const TARGET = 'shared/batch/plan/source-hash.generated.ts';

const files = readdirSync('shared', { recursive: true })
  .map((name) => `shared/${name.replaceAll('\\', '/')}`)
  .filter((path) => path !== TARGET && statSync(path).isFile());
const hash = createHash('sha256');
for (const path of [...files.sort(), 'package-lock.json']) hash.update(`${path}\0`).update(readFileSync(path));

const { version, dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const packages = Object.keys(dependencies);
const stopLists = createRequire(import.meta.url)('stopword/package.json');
writeFileSync(
  TARGET,
  `export const SOURCE_HASH: string = '${hash.digest('hex').slice(0, 32)}';
export const RELEASE: string = '${version}';
export const STOP_LIST_PACKAGE: string = '${stopLists.name} ${stopLists.version}';
export const PACKAGE_NAMES: string[] = ${JSON.stringify(packages)};\n`,
);
