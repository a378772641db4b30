// Installs the AWS emulator, the template linter and networkx into the ignored .venv, with any packages named as arguments.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';

// MiniStack runs Distributed Map from 1.5.32 on.
const PACKAGES = ['ministack==1.5.33', 'cfn-lint>=1.40,<2', 'networkx>=3,<4', ...process.argv.slice(2)];

if (!existsSync('.venv/bin/pip')) execFileSync('python3', ['-m', 'venv', '.venv'], { stdio: 'inherit' });
execFileSync('.venv/bin/pip', ['install', '--quiet', '--disable-pip-version-check', ...PACKAGES], { stdio: 'inherit' });
