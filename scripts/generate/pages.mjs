// Bundles each page's browser code and styles into a module, so that a page loads nothing from beside it.
import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const PAGE_FOLDERS = ['shared/results/report', 'cli/live', 'cli/explore'];

async function asset(entryPoint) {
  const { outputFiles } = await build({
    entryPoints: [entryPoint],
    bundle: true,
    minify: true,
    write: false,
    target: ['chrome111', 'firefox115', 'safari16.4'],
    // The chart library's licence travels with every copy of it.
    legalComments: 'eof',
  });
  const [{ text }] = outputFiles;
  return { text, hash: `sha256-${createHash('sha256').update(text).digest('base64')}` };
}

for (const folder of PAGE_FOLDERS) {
  const [script, style] = await Promise.all([asset(`${folder}/browser/main.ts`), asset(`${folder}/browser/main.css`)]);
  writeFileSync(`${folder}/assets.generated.ts`, `export const ASSETS = ${JSON.stringify({ script, style })};\n`);
}
