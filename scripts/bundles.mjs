// Bundles the source: for this machine, and for AWS.
import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { build } from 'esbuild';
import { REQUIRE_BANNER } from './banner.mjs';
import { buildPrograms } from './build-programs.mjs';
import { copyGazetteer } from './copy-gazetteer.mjs';

const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

const common = {
  bundle: true,
  platform: 'node',
  format: 'esm',
  logLevel: 'warning',
  banner: { js: REQUIRE_BANNER },
};

/** Names stay, and lines stay short, so that a logged stack can be read. */
const compact = { minifySyntax: true, minifyWhitespace: true, lineLimit: 160 };

const INLINED = [
  // On every run's path, where loading them from node_modules would be much of a small run's time.
  ...['commander', 'get-east-asian-width', 'p-map', 'valibot'],
  // Only its reader of footers is used, and each thread would load all of its modules.
  'hyparquet',
  // A CommonJS bundle would take the whole of an external ES module for its default export.
  'p-retry',
];

const local = {
  ...common,
  target: 'node20',
  external: Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => !INLINED.includes(name)),
};

async function bundleCommandAndLibrary(outdir) {
  await buildPrograms(outdir, { ...local, ...compact });
  await build({ ...local, outdir, entryPoints: { index: 'cli/api.ts' }, splitting: true });
  copyGazetteer(outdir);
  copyFileSync('node_modules/stopword/dist/3rd-party.txt', `${outdir}/stop-word-notices.txt`);
}

async function bundleStack(outdir) {
  const entryPoints = { app: 'infra/app.ts', cdk: 'infra/tallybird.ts', 'bundle-jobs': 'infra/bundle-jobs.ts' };
  await build({ ...local, outdir, entryPoints });

  // Every file directly in functions/ is a Lambda handler, bundled whole, the AWS SDK included.
  const handlers = readdirSync('functions').filter((name) => name.endsWith('.ts'));
  await build({
    ...common,
    entryPoints: Object.fromEntries(handlers.map((name) => [`${basename(name, '.ts')}/index`, `functions/${name}`])),
    outdir: `${outdir}/lambda`,
    outExtension: { '.js': '.mjs' },
    target: 'node24',
    mainFields: ['module', 'main'],
    ...compact,
  });
  copyGazetteer(`${outdir}/lambda/mapper`);
}

export async function bundleAll(outdir) {
  // Each of these writes a *.generated.* file, for the source to import or for the linter.
  for (const name of readdirSync('scripts/generate').sort()) await import(`./generate/${name}`);
  await bundleCommandAndLibrary(outdir);
  await bundleStack(outdir);
}
