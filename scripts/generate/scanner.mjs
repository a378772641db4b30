// Compiles the JSON scanner to WebAssembly, as a module that every bundle can carry inside it.
import { existsSync, readdirSync, statSync, writeFileSync } from 'node:fs';

const SOURCE = 'assembly/scanner.ts';
const TARGET = 'shared/formats/json/scanner.generated.ts';

const changedMs = Math.max(...readdirSync('assembly').map((name) => statSync(`assembly/${name}`).mtimeMs));

if (!existsSync(TARGET) || statSync(TARGET).mtimeMs < changedMs) {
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
  const { error, stderr } = await main([SOURCE, ...flags], {
    writeFile: (_name, bytes) =>
      writeFileSync(TARGET, `export const SCANNER_WASM_BASE64: string = '${Buffer.from(bytes).toString('base64')}';\n`),
  });
  if (error) throw new Error(stderr.toString());
}
