// What a benchmark compares with is installed into the ignored .cache, so that the project does not depend on it.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const PYTHON = '.cache/bench/python';

function run(command: string, ...args: string[]): void {
  execFileSync(command, args, { stdio: ['ignore', 'ignore', 'inherit'] });
}

/** The path of a Python that has these packages. */
export function pythonWith(...packages: string[]): string {
  if (!existsSync(`${PYTHON}/bin/pip`)) run('python3', '-m', 'venv', PYTHON);
  run(`${PYTHON}/bin/pip`, 'install', '--quiet', '--disable-pip-version-check', ...packages);
  return `${PYTHON}/bin/python`;
}
