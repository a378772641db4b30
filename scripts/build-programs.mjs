// Builds the command and its worker, each as a program, its bytecode, and the launcher that starts it.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { build } from 'esbuild';
import { flatBundle } from './flat-bundle.mjs';

/** V8 compiles a function when it is first called, so the bytecode is taken at the end of a run with these arguments. */
const PROGRAMS = {
  'cli.cjs': { source: 'cli/main.ts', args: ['run', 'samples/tweets.jsonl'] },
  'worker.cjs': { source: 'cli/local/worker.ts', args: [] },
};

/** Each version of Node needs bytecode of its own, so this is apart from the bundling. */
export function keepBytecode(folder) {
  for (const [name, { args }] of Object.entries(PROGRAMS)) {
    if (existsSync(`${folder}/${name}.${process.version}-${process.platform}-${process.arch}.bytecode`)) continue;
    const code = `const { script, bytecode } = require('./${folder}/${name}');
      process.on('exit', () => {
        fs.writeFileSync(bytecode + process.pid, script.createCachedData());
        fs.renameSync(bytecode + process.pid, bytecode);
      });`;
    spawnSync(process.execPath, ['--eval', code, ...args], { stdio: 'ignore' });
  }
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

export async function buildPrograms(folder, { banner, ...options }) {
  for (const [name, { source }] of Object.entries(PROGRAMS)) {
    const file = `${folder}/${name}`;
    await build({ ...options, entryPoints: ['cli/launcher.ts'], outfile: file, format: 'cjs' });
    // One CommonJS file loads in half the time of split ES modules, and still loads its packages on demand.
    const program = await flatBundle(source, {
      ...options,
      format: 'cjs',
      banner: {
        js: `(function (require, __filename, importModule) { 'use strict';
          const moduleUrl = require('node:url').pathToFileURL(__filename), requireBeside = require;`,
      },
      plugins: [pagesApart(folder)],
      footer: { js: '})' },
      define: { 'import.meta.url': 'moduleUrl' },
    });
    writeFileSync(`${file}.program`, inAscii(program).replace(/(?<![\w$.])import\(/g, 'importModule('));
  }
  chmodSync(`${folder}/cli.cjs`, 0o755);
}
