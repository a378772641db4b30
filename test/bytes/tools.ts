import { execFileSync, spawnSync } from 'node:child_process';

/** Tests that need the real program are skipped on a machine without it. In CI they fail instead. */
export function lacks(...programs) {
  return !process.env.CI && programs.some((program) => spawnSync(program, ['--help'], { input: '' }).error);
}

/** What a program such as `bzip2 -1` writes for this input. */
export function through(command, input) {
  const [program, ...args] = command.split(' ');
  return execFileSync(program, args, { input, maxBuffer: 2 ** 30, stdio: 'pipe' });
}
