// Turns the order of the folders into the linter's rules, which have to be spelled out for every folder.
import { writeFileSync } from 'node:fs';

/** Inside shared/, a folder imports only from the lines below its own. */
const LAYERS = [
  ['batch', 'stream'],
  ['deployment'],
  ['results'],
  ['request.ts'],
  ['jobs'],
  ['input', 'selection'],
  ['formats', 'engine'],
  ['bytes', 'tally'],
  ['storage', 'options'],
  ['text'],
  ['records.ts', 'errors.ts', 'once.ts'],
];
const ENTRY_FOLDERS = ['cli', 'functions', 'infra'];
const OUTSIDE_SHARED = [...ENTRY_FOLDERS, 'bench', 'test'];

const filesOf = (name) => (name.endsWith('.ts') ? name : `${name}/**`);
const refuse = (names, message) => ({ group: names.map((name) => `**/${filesOf(name)}`), message });

const NO_IO = {
  group: ['node:fs', 'node:fs/*', 'node:net', 'node:http', 'node:https', '@aws-sdk/*', '**/storage/**'],
  message: 'This folder does no I/O.',
};
const FURTHER_RULES = {
  formats: [NO_IO, refuse(['tally'], 'A format knows no job.')],
  jobs: [NO_IO, refuse(['formats', 'input'], 'A job knows no format.')],
  engine: [NO_IO],
  selection: [NO_IO],
  tally: [NO_IO],
};

function override(path, patterns) {
  const noRestrictedImports = { level: 'error', options: { patterns } };
  return { includes: [filesOf(path)], linter: { rules: { style: { noRestrictedImports } } } };
}

const without = (names, name) => names.filter((other) => other !== name);
const overrides = [
  ...ENTRY_FOLDERS.map((name) =>
    override(name, [refuse(without(OUTSIDE_SHARED, name), 'cli, functions and infra import only shared.')]),
  ),
  ...LAYERS.flatMap((layer, depth) =>
    layer.map((name) => {
      const notBelow = without([...OUTSIDE_SHARED, ...LAYERS.slice(0, depth + 1).flat()], name);
      const order = refuse(notBelow, 'A folder imports only from those below it; see docs/architecture.md.');
      return override(`shared/${name}`, [order, ...(FURTHER_RULES[name] ?? [])]);
    }),
  ),
];
writeFileSync('biome.generated.json', JSON.stringify({ overrides }));
