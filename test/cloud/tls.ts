// The stack's policies refuse plain HTTP, so the emulator serves TLS, with a certificate that only these tests trust.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';

const FOLDER = resolve('.cache/emulator-tls');
export const [CERTIFICATE, KEY, TRUSTED] = ['server.crt', 'server.key', 'trusted.pem'].map(
  (name) => `${FOLDER}/${name}`,
);

/** Node reads its extra certificates as it starts, so this holds for the processes that are started afterwards. */
export function trustNewCertificate() {
  mkdirSync(FOLDER, { recursive: true });
  const request = 'req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=emulator -addext subjectAltName=IP:127.0.0.1';
  execFileSync('openssl', [...request.split(' '), '-keyout', KEY, '-out', CERTIFICATE], { stdio: 'pipe' });
  const files = [process.env.NODE_EXTRA_CA_CERTS, CERTIFICATE].filter(Boolean);
  writeFileSync(TRUSTED, files.map((file) => readFileSync(file, 'utf8')).join('\n'));
  // The CDK reads the second.
  Object.assign(process.env, { NODE_EXTRA_CA_CERTS: TRUSTED, AWS_CA_BUNDLE: TRUSTED });
}
