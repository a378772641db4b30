#!/usr/bin/env node
// Built as dist/cli.cjs and dist/worker.cjs. Each starts the program beside it from the bytecode that the build kept,
// which saves a third of a small run. Without bytecode that fits, the program is compiled as usual.
import { existsSync, readFileSync } from 'node:fs';
import { Script } from 'node:vm';

/** V8 checks little of what it is given, and the bytecode of another platform could crash it. */
export const bytecode = `${__filename}.${process.version}-${process.platform}-${process.arch}.bytecode`;

// The program is in ASCII. Read so, it is not decoded, and stays out of the garbage collector's heap.
export const script = new Script(readFileSync(`${__filename}.program`).toString('latin1'), {
  filename: `${__filename}.program`,
  cachedData: existsSync(bytecode) ? readFileSync(bytecode) : undefined,
});

// A script cannot use `import()` itself, so it is lent this module's.
script.runInThisContext()(require, __filename, (name: string) => import(name));
