// Compiles the scanners and decoders to WebAssembly, each as a module that every bundle can carry inside it.
import { existsSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, posix } from 'node:path';

const FLAGS = '-O3 --noAssert --runtime stub --enable simd --use abort= --outFile module.wasm';
/** Room for the usual block. Once any memory has grown, V8 checks for a detached buffer at every access to a typed array. */
const WORKSPACE_FLAGS = `${FLAGS} --initialMemory 144`;
/** Likewise for the usual batch. With 64 MiB of such memory, V8 would collect all garbage in even the smallest run. */
const BATCH_FLAGS = `${FLAGS} --initialMemory 512`;
const SHARED_MEMORY = '--enable threads --importMemory --sharedMemory --maximumMemory 65536';
const filesIn = (folder) => readdirSync(folder).map((file) => `${folder}/${file}`);
const WORD_CODES = 'shared/engine/words/codes.ts';

const PLAIN_FILES = ['shared/text/plain-codes.ts', ...filesIn('assembly/plain')];

const MODULES = [
  ['assembly/workspace.ts', 'shared/text/workspace.generated.ts', WORKSPACE_FLAGS, ...PLAIN_FILES],
  ['assembly/batch/index.ts', 'shared/engine/kernels.generated.ts', BATCH_FLAGS, WORD_CODES],
  ['assembly/tally/index.ts', 'shared/tally/kernel.generated.ts', `${FLAGS} --importMemory`],
  ['assembly/crc.ts', 'shared/bytes/containers/crc.generated.ts', `${FLAGS} --initialMemory 5`],
  ['assembly/bzip2/index.ts', 'shared/bytes/containers/bzip2/decoder.generated.ts', FLAGS],
  ['assembly/zstd/index.ts', 'shared/bytes/containers/zstd/decoder.generated.ts', `${FLAGS} ${SHARED_MEMORY}`],
];

function moduleText(target, bytes) {
  const base64 = Buffer.from(bytes).toString('base64');
  return `import { once } from '${posix.relative(dirname(target), 'shared/once.ts')}';
export const wasmModule = once(() => new WebAssembly.Module(Buffer.from('${base64}', 'base64')));\n`;
}

for (const [source, target, flags, ...otherFiles] of MODULES) {
  const files = [...filesIn(dirname(source)), ...otherFiles, 'scripts/generate/scanner.mjs'];
  const changedMs = Math.max(...files.map((file) => statSync(file).mtimeMs));
  if (existsSync(target) && statSync(target).mtimeMs >= changedMs) continue;
  const { main } = await import('assemblyscript/asc');
  const { error, stderr } = await main([source, ...flags.split(' ')], {
    writeFile: (_name, bytes) => writeFileSync(target, moduleText(target, bytes)),
  });
  if (error) throw new Error(stderr.toString());
}
