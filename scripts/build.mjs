// Builds everything in dist/ from source.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { REQUIRE_BANNER } from './banner.mjs';
import { buildPrograms } from './build-programs.mjs';
import { copyGazetteer } from './copy-gazetteer.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const { dependencies, peerDependencies = {} } = JSON.parse(readFileSync('package.json', 'utf8'));

// Each of these writes a *.generated.* file, for the source to import or for the linter.
for (const name of readdirSync('scripts/generate').sort()) await import(`./generate/${name}`);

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
  ...['commander', 'get-east-asian-width', 'p-map', 'stopword', 'valibot'],
  // A CommonJS bundle would take the whole of an external ES module for its default export.
  'p-retry',
];

const local = {
  outdir: 'dist',
  target: 'node20',
  external: Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => !INLINED.includes(name)),
};

rmSync('dist', { recursive: true, force: true });
await buildPrograms({ ...common, ...local, ...compact });

await build({ ...common, ...local, entryPoints: { index: 'cli/api.ts' }, splitting: true });
await build({
  ...common,
  ...local,
  entryPoints: { app: 'infra/app.ts', cdk: 'infra/tallybird.ts', 'bundle-jobs': 'infra/bundle-jobs.ts' },
});

// Every file directly in functions/ is a Lambda handler, bundled whole, the AWS SDK included.
const handlers = readdirSync('functions').filter((name) => name.endsWith('.ts'));
await build({
  ...common,
  entryPoints: Object.fromEntries(handlers.map((name) => [`${basename(name, '.ts')}/index`, `functions/${name}`])),
  outdir: 'dist/lambda',
  outExtension: { '.js': '.mjs' },
  target: 'node24',
  mainFields: ['module', 'main'],
  ...compact,
});

copyGazetteer('dist');
copyGazetteer('dist/lambda/mapper');
