// Bundles bench/<name>.ts and runs it: node scripts/bench.mjs [name] [arguments…]
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { build } from 'esbuild';
import { REQUIRE_BANNER } from './banner.mjs';
import { copyGazetteer } from './copy-gazetteer.mjs';

const given = process.argv.slice(2);
const [name, ...args] = given[0] && !given[0].startsWith('-') ? given : ['peers', ...given];
if (!existsSync(`bench/${name}.ts`)) {
  console.error(`There is no bench/${name}.ts. CONTRIBUTING.md lists the benchmarks.`);
  process.exit(2);
}
const outfile = `.cache/bench/${name}.mjs`;
await build({
  entryPoints: [`bench/${name}.ts`],
  outfile,
  bundle: true,
  platform: 'node',
  format: 'esm',
  packages: 'external',
  banner: { js: REQUIRE_BANNER },
  logLevel: 'warning',
});
copyGazetteer('.cache/bench');
process.exit(spawnSync(process.execPath, [outfile, ...args], { stdio: 'inherit' }).status ?? 1);
