import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { get } from 'node:https';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import pRetry from 'p-retry';
import { OFFLINE_AWS } from '../support/offline.ts';
import { freePort } from '../support/ports.ts';
import { cdk, deploy } from './cdk.ts';
import { STACK_SETTINGS as streamSettings } from './stream-settings.ts';
import { CERTIFICATE, KEY } from './tls.ts';

const LOG = '.cache/ministack.log';
export const UPLOAD_RUNS = 2;

async function answerOf(url) {
  const [response] = await once(get(url, { ca: readFileSync(CERTIFICATE) }), 'response');
  response.resume();
}

/** Starts MiniStack on loopback, and runs the real `cdk bootstrap` and `cdk deploy` against it. */
export default async function deployToEmulator(project) {
  Object.assign(process.env, project.config.env);
  const scratch = mkdtempSync(join(tmpdir(), 'tallybird-cloud-'));
  const port = await freePort();
  const endpoint = `https://127.0.0.1:${port}`;
  const clientEnv = {
    ...OFFLINE_AWS,
    AWS_ACCESS_KEY_ID: 'test',
    AWS_SECRET_ACCESS_KEY: 'test',
    AWS_ENDPOINT_URL: endpoint,
    AWS_ENDPOINT_URL_S3: endpoint,
  };
  // The emulator runs Lambdas with the first node on its PATH.
  const env = {
    ...process.env,
    ...clientEnv,
    PATH: `${dirname(process.execPath)}:${process.env.PATH}`,
  };
  mkdirSync(dirname(LOG), { recursive: true });
  const log = openSync(LOG, 'w');
  const server = spawn(resolve('.venv/bin/ministack'), [], {
    cwd: scratch,
    detached: true,
    stdio: ['ignore', log, log],
    env: {
      ...env,
      TMPDIR: scratch,
      BIND_HOST: '127.0.0.1',
      MINISTACK_HOST: '127.0.0.1',
      GATEWAY_PORT: String(port),
      LAMBDA_EXECUTOR: 'local',
      LAMBDA_ACCOUNT_CONCURRENCY: '10',
      SFTP_ENABLED: '0',
      IOT_MTLS_ENABLED: '0',
      AUTH: 'true',
      USE_SSL: '1',
      MINISTACK_SSL_CERT: CERTIFICATE,
      MINISTACK_SSL_KEY: KEY,
    },
  });
  const stop = () => {
    // Its own process group, so that its Lambda processes end with it.
    if (server.exitCode === null) process.kill(-server.pid, 'SIGKILL');
    rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  };
  process.once('SIGINT', stop);

  try {
    await pRetry(() => answerOf(`${endpoint}/_ministack/health`), { retries: 240, factor: 1, minTimeout: 250 });
    await cdk(['bootstrap', 'aws://000000000000/us-east-1'], { env });
    const settings = {
      concurrency: 2,
      uploadRuns: UPLOAD_RUNS,
      schedule: 'rate(1 minute)',
      jobFiles: JSON.stringify(['examples/who-shares.ts']),
      ...streamSettings,
    };
    project.provide('deployment', { env: clientEnv, outputs: await deploy(settings, { env }) });
  } catch (error) {
    stop();
    throw error;
  }
  return stop;
}
