import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

/** Runs the CDK of the project in `cwd` against the emulator that `env` names, and returns any stack's outputs. */
export async function cdk(args, { env, cwd = '.' }) {
  const scratch = mkdtempSync(join(tmpdir(), 'tallybird-cdk-'));
  const outputs = join(scratch, 'outputs.json');
  const deploying = args[0] === 'deploy' ? ['--require-approval', 'never', '--outputs-file', outputs] : [];
  try {
    await promisify(execFile)('npx', ['cdk', ...args, ...deploying, '--no-notices', '--output', join(scratch, 'out')], {
      cwd,
      env: { ...env, CDK_HOME: scratch },
    });
    return deploying.length > 0 ? Object.values(JSON.parse(readFileSync(outputs, 'utf8')))[0] : undefined;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

export function deploy(settings, where) {
  return cdk(['deploy', ...Object.entries(settings).flatMap(([key, value]) => ['-c', `${key}=${value}`])], where);
}
