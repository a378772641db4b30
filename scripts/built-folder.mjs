// A built folder notes what it was built from, so that it is built again only when that has changed.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { dirname, join } from 'node:path';

const NOTE = 'built-from';
const SOURCE_FOLDERS = ['assembly', 'cli', 'functions', 'infra', 'scripts', 'shared'];
const SOURCE_FILES = ['package.json', 'package-lock.json', 'tsconfig.json', 'tsconfig.types.json'];

const isFile = (path) => fs.statSync(path, { throwIfNoEntry: false })?.isFile();
const namesIn = (folder) => fs.readdirSync(folder, { recursive: true }).filter((name) => isFile(join(folder, name)));

function hashOf({ generated }) {
  const paths = SOURCE_FOLDERS.flatMap((folder) => namesIn(folder).map((name) => join(folder, name)));
  const hash = createHash('sha256');
  for (const path of [...paths.sort(), ...SOURCE_FILES, 'biome.generated.json'].filter(isFile))
    if (path.includes('.generated.') === generated) hash.update(`${path}\0`).update(fs.readFileSync(path));
  return hash.digest('hex');
}

export function isCurrent(folder) {
  const note = join(folder, NOTE);
  const hashes = `${hashOf({ generated: false })} ${hashOf({ generated: true })}`;
  return isFile(note) && fs.readFileSync(note, 'utf8') === hashes;
}

/** Each file is replaced in one step, so a program that starts meanwhile never finds one missing or half written. */
function moveInto(folder, fresh, isKept) {
  const names = new Set(namesIn(fresh));
  fs.mkdirSync(folder, { recursive: true });
  fs.rmSync(join(folder, NOTE), { force: true });
  // Bytecode goes first of all: V8 would take the old program's for a new program of the same length.
  for (const name of namesIn(folder))
    if (name.endsWith('.bytecode') || !(names.has(name) || isKept(name))) fs.rmSync(join(folder, name));
  for (const name of names) {
    fs.mkdirSync(dirname(join(folder, name)), { recursive: true });
    fs.renameSync(join(fresh, name), join(folder, name));
  }
}

/** Unless `folder` is current, has `fill` write its files elsewhere and then moves them in. A failure changes nothing. */
export async function refresh(folder, fill, isKept = () => false) {
  if (isCurrent(folder)) return;
  // Taken first, so that a file that is saved during the build causes another.
  const sources = hashOf({ generated: false });
  fs.mkdirSync('.cache', { recursive: true });
  const fresh = fs.mkdtempSync('.cache/building-');
  try {
    await fill(fresh);
    moveInto(folder, fresh, isKept);
    fs.writeFileSync(join(folder, NOTE), `${sources} ${hashOf({ generated: true })}`);
  } finally {
    fs.rmSync(fresh, { recursive: true });
  }
}
