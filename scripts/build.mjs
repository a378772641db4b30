// Brings dist/ up to date with the source. With --types, it does so for the type declarations too.
import { execFileSync } from 'node:child_process';
import { sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { keepBytecode } from './build-programs.mjs';
import { refresh } from './built-folder.mjs';
import { bundleAll } from './bundles.mjs';

function declareTypes(folder) {
  // `npm run typecheck` does the checking.
  const args = ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.types.json', '--noCheck', '--outDir', folder];
  execFileSync(process.execPath, args, { stdio: 'inherit' });
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
await refresh('dist', bundleAll, (name) => name.startsWith(`types${sep}`));
keepBytecode('dist');
if (process.argv.includes('--types')) await refresh('dist/types', declareTypes);
