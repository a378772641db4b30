// Compiles the scanners to WebAssembly, each as a module that every bundle can carry inside it.
import { existsSync, readdirSync, statSync, writeFileSync } from 'node:fs';

const TARGETS = {
  'assembly/scanner.ts': 'shared/formats/json/scanner.generated.ts',
  'assembly/rows.ts': 'shared/formats/delimited/scanner.generated.ts',
};

const changedMs = Math.max(...readdirSync('assembly').map((name) => statSync(`assembly/${name}`).mtimeMs));

for (const [source, target] of Object.entries(TARGETS)) {
  if (existsSync(target) && statSync(target).mtimeMs >= changedMs) continue;
  const { main } = await import('assemblyscript/asc');
  const flags = [
    '-O3',
    '--noAssert',
    '--runtime',
    'stub',
    '--enable',
    'simd',
    '--use',
    'abort=',
    '--outFile',
    'scanner.wasm',
  ];
  const { error, stderr } = await main([source, ...flags], {
    writeFile: (_name, bytes) =>
      writeFileSync(target, `export const SCANNER_WASM_BASE64: string = '${Buffer.from(bytes).toString('base64')}';\n`),
  });
  if (error) throw new Error(stderr.toString());
}
