// Compiles the scanners and decoders to WebAssembly, each as a module that every bundle can carry inside it.
import { existsSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';

const FLAGS = '-O3 --noAssert --runtime stub --enable simd --use abort= --outFile module.wasm';
/** Room for the usual block. Once any memory has grown, V8 checks for a detached buffer at every access to a typed array. */
const SCANNER_FLAGS = `${FLAGS} --initialMemory 72`;
const SHARED_MEMORY = '--enable threads --importMemory --sharedMemory --maximumMemory 65536';

const MODULES = [
  ['assembly/scanner.ts', 'shared/formats/json/scanner.generated.ts', 'SCANNER_WASM_BASE64', SCANNER_FLAGS],
  ['assembly/rows.ts', 'shared/formats/delimited/scanner.generated.ts', 'SCANNER_WASM_BASE64', SCANNER_FLAGS],
  ['assembly/crc.ts', 'shared/bytes/containers/crc.generated.ts', 'WASM_BASE64', `${FLAGS} --initialMemory 5`],
  ['assembly/bzip2/index.ts', 'shared/bytes/containers/bzip2/decoder.generated.ts', 'WASM_BASE64', FLAGS],
  [
    'assembly/zstd/index.ts',
    'shared/bytes/containers/zstd/decoder.generated.ts',
    'WASM_BASE64',
    `${FLAGS} ${SHARED_MEMORY}`,
  ],
];

for (const [source, target, name, flags] of MODULES) {
  const folder = dirname(source);
  const changedMs = Math.max(...readdirSync(folder).map((file) => statSync(`${folder}/${file}`).mtimeMs));
  if (existsSync(target) && statSync(target).mtimeMs >= changedMs) continue;
  const { main } = await import('assemblyscript/asc');
  const { error, stderr } = await main([source, ...flags.split(' ')], {
    writeFile: (_name, bytes) =>
      writeFileSync(target, `export const ${name}: string = '${Buffer.from(bytes).toString('base64')}';\n`),
  });
  if (error) throw new Error(stderr.toString());
}
