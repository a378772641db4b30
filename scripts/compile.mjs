// Brings .cache/compiled up to date: the source, compiled file by file, so that tests can have Node itself load it.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, posix, sep } from 'node:path';
import { transform } from 'esbuild';
import { REQUIRE_BANNER } from './banner.mjs';
import { refresh } from './built-folder.mjs';

export const COMPILED = '.cache/compiled';
export const FOLDERS = ['cli', 'functions', 'infra', 'shared'];
const RELATIVE_IMPORT = /(?<=(?:from |import |import\()")\.[^"]*\.(?:ts|json)(?=")/g;

async function compileFile(path, folder) {
  const source = posix.relative(posix.dirname(`${COMPILED}/${path}`), path);
  const { code } = await transform(readFileSync(path), {
    loader: 'ts',
    target: 'node20.19',
    tsconfigRaw: readFileSync('tsconfig.json', 'utf8'),
    sourcefile: source,
    sourcemap: 'inline',
    sourcesContent: false,
    // The files that a module finds beside itself stay with the source.
    define: { 'import.meta.url': 'sourceUrl' },
    banner: `${REQUIRE_BANNER} const sourceUrl = import.meta.resolve('${source}');`,
  });
  const moved = (name) => (name.endsWith('.ts') ? name.replace(/ts$/, 'js') : posix.join(source, '..', name));
  const file = join(folder, path.replace(/ts$/, 'js'));
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, code.replace(RELATIVE_IMPORT, moved));
}

const pathsIn = (folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
const paths = FOLDERS.flatMap(pathsIn).filter((path) => /(?<!\.d)\.ts$/.test(path));
await refresh(COMPILED, (folder) => Promise.all(paths.map((path) => compileFile(path.replaceAll(sep, '/'), folder))));
