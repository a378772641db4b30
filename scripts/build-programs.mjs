// Builds the command and its worker, each as a program, its bytecode, and the launcher that starts it.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { build } from 'esbuild';
import { flatBundle } from './flat-bundle.mjs';

/** The command's launcher starts the threads before it loads anything else. */
const PROGRAMS = {
  'cli.cjs': { source: 'cli/main.ts', inject: ['cli/early-start.ts'] },
  'worker.cjs': { source: 'cli/local/worker.ts', inject: [] },
};

const MODULE_URL = `const moduleUrl = require('node:url').pathToFileURL(__filename);`;

/** Each version of Node needs bytecode of its own, so this is apart from the bundling. */
export function keepBytecode(folder) {
  for (const launcher of Object.keys(PROGRAMS).map((name) => `${folder}/${name}`))
    if (!existsSync(`${launcher}.${process.version}-${process.platform}-${process.arch}.bytecode`))
      spawnSync(process.execPath, ['scripts/train-bytecode.cjs', launcher], { stdio: 'ignore' });
}

/**
 * A program in ASCII loads faster and takes half the memory. esbuild leaves other characters only in patterns,
 * where an escape means the same.
 */
function inAscii(program) {
  return program.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** The scripts and styles of the pages are a third of the command, and few runs need them. So each is a file apart. */
function pagesApart(folder) {
  const setup = (bundler) =>
    bundler.onLoad({ filter: /assets\.generated\.ts$/ }, async ({ path }) => {
      const name = `${basename(dirname(path))}-page.cjs`;
      await build({ entryPoints: [path], outfile: `${folder}/${name}`, format: 'cjs' });
      return { contents: `export const { ASSETS } = requireBeside('./${name}');` };
    });
  return { name: 'pages-apart', setup };
}

/** Commander loads this module for a feature that no command uses, and it takes a millisecond. */
const withoutChildProcesses = {
  name: 'without-child-processes',
  setup(bundler) {
    bundler.onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
      /node_modules.commander/.test(importer) ? { path, namespace: 'unused' } : undefined,
    );
    bundler.onLoad({ filter: /^/, namespace: 'unused' }, () => ({ loader: 'empty', contents: '' }));
  },
};

export async function buildPrograms(folder, { banner, ...options }) {
  for (const [name, { source, inject }] of Object.entries(PROGRAMS)) {
    const file = `${folder}/${name}`;
    const commonJs = { ...options, format: 'cjs', define: { 'import.meta.url': 'moduleUrl' } };
    const launcher = { entryPoints: ['cli/launcher.ts'], inject, banner: { js: `'use strict'; ${MODULE_URL}` } };
    await build({ ...commonJs, ...launcher, outfile: file });
    // One CommonJS file loads in half the time of split ES modules, and still loads its packages on demand.
    const program = await flatBundle(source, {
      ...commonJs,
      banner: {
        js: `(function (require, __filename, importModule) { 'use strict';
          ${MODULE_URL} const requireBeside = require;`,
      },
      plugins: [pagesApart(folder), withoutChildProcesses],
      footer: { js: '})' },
    });
    writeFileSync(`${file}.program`, inAscii(program).replace(/(?<![\w$.])import\(/g, 'importModule('));
  }
  chmodSync(`${folder}/cli.cjs`, 0o755);
}
