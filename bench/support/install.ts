// What a benchmark compares with is installed into the ignored .cache, so that the project does not depend on it.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';

const PYTHON = '.cache/bench/python';
const LIBRARIES = resolve('.cache/bench/libraries');

function run(command: string, ...args: string[]): void {
  execFileSync(command, args, { stdio: ['ignore', 'ignore', 'inherit'] });
}

/** The path of a Python that has these packages. */
export function pythonWith(...packages: string[]): string {
  if (!existsSync(`${PYTHON}/bin/pip`)) run('python3', '-m', 'venv', PYTHON);
  run(`${PYTHON}/bin/pip`, 'install', '--quiet', '--disable-pip-version-check', ...packages);
  return `${PYTHON}/bin/python`;
}

/** A `require` that finds these npm packages. */
export function requireWith(...packages: string[]): NodeJS.Require {
  run(
    'npm',
    'install',
    '--prefix',
    LIBRARIES,
    '--no-save',
    '--no-package-lock',
    '--ignore-scripts',
    '--no-audit',
    '--prefer-offline',
    ...packages,
  );
  return createRequire(`${LIBRARIES}/`);
}
