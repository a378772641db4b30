// What the configurations of all suites have in common.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { COMPILED, FOLDERS } from '../../scripts/compile.mjs';
import { OFFLINE_AWS } from './offline.ts';

// Vitest kills its workers, so what they would remove as they exit is removed here.
const TMPDIR = mkdtempSync(join(tmpdir(), 'tallybird-'));
process.once('exit', () => rmSync(TMPDIR, { recursive: true, force: true, maxRetries: 5 }));

const TEST_ENV = {
  ...OFFLINE_AWS,
  TMPDIR,
  // The CDK's own check of templates only warns, and takes six seconds to start. cfn-lint checks them.
  CDK_VALIDATION: 'false',
  // From Node 22 on, each process finds what an earlier one has compiled.
  NODE_COMPILE_CACHE: join(TMPDIR, 'bytecode'),
};

/** Has Node load the product. Vitest would transform it for each test file, and call a getter at each use of an import. */
function compiledSource() {
  let isWatching = false;
  return {
    name: 'compiled-source',
    enforce: 'pre',
    config: () => ({ test: { server: { deps: { external: [new RegExp(`/${COMPILED}/`)] } } } }),
    configureVitest({ vitest }) {
      isWatching = vitest.config.watch;
    },
    resolveId(name, importer) {
      if (isWatching || !importer || !/^\..*\.ts$/.test(name)) return;
      const path = relative('.', resolve(dirname(importer), name));
      if (FOLDERS.includes(path.split(sep)[0])) return resolve(COMPILED, path.replace(/ts$/, 'js'));
    },
  };
}

/** The configuration of a suite, with these of Vitest's options. */
export function suite({ env, ...options }) {
  const test = { testTimeout: 120_000, hookTimeout: 120_000, maxWorkers: '100%', env: { ...TEST_ENV, ...env } };
  return { plugins: [compiledSource()], test: { ...test, ...options } };
}
