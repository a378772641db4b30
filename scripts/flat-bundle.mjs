// esbuild wraps each module that an `import()` can reach in a function, which turns its constants and classes into
// variables. V8 must then load and check them at every use. So here the modules that are loaded on demand get the
// others from a table, and those others stay unwrapped.
import { dirname, relative, resolve } from 'node:path';
import { build } from 'esbuild';

const nameOf = (path) => relative('.', path).replaceAll('\\', '/');

/** The project's modules that load with the entry, and those of them that are also needed on demand. */
async function modulesOf(entry, options) {
  const { inputs } = (await build({ ...options, entryPoints: [entry], metafile: true })).metafile;
  const importsOf = (name) => inputs[name].imports.filter(({ original }) => original?.startsWith('.'));
  const eager = new Set([entry]);
  for (const name of eager)
    for (const { kind, path } of importsOf(name)) if (kind === 'import-statement') eager.add(path);
  const isOnDemand = (importer, kind) => kind !== 'import-statement' || !eager.has(importer);
  const needed = Object.keys(inputs).flatMap((name) => importsOf(name).filter(({ kind }) => isOnDemand(name, kind)));
  return { isOnDemand, shared: [...new Set(needed.map(({ path }) => path))].filter((name) => eager.has(name)) };
}

/** The text of a bundle. */
export async function flatBundle(entry, givenOptions) {
  const options = { ...givenOptions, write: false };
  const { isOnDemand, shared } = await modulesOf(entry, options);
  const throughTable = (bundler) => {
    bundler.onResolve({ filter: /^\./ }, ({ path, importer, kind }) => {
      const name = nameOf(resolve(dirname(importer), path));
      const isOwn = !importer.endsWith('<stdin>');
      if (isOwn && shared.includes(name) && isOnDemand(nameOf(importer), kind))
        return { path: name, namespace: 'table' };
    });
    bundler.onLoad({ filter: /^/, namespace: 'table' }, ({ path }) => ({
      contents: `module.exports = sharedModules()[${shared.indexOf(path)}];`,
    }));
  };
  const imports = shared.map((name, index) => `import * as module${index} from './${name}';`);
  const table = `sharedModules = () => [${shared.map((_, index) => `module${index}`)}];`;
  const { outputFiles } = await build({
    ...options,
    stdin: { contents: `import './${entry}';\n${imports.join('\n')}\n${table}`, resolveDir: '.' },
    banner: { js: `${options.banner.js} let sharedModules;` },
    plugins: [...options.plugins, { name: 'through-table', setup: throughTable }],
  });
  return outputFiles[0].text;
}
