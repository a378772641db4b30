import { defineConfig } from 'vitest/config';
import { OFFLINE_AWS } from '../support/offline.ts';
import { trustNewCertificate } from './tls.ts';

trustNewCertificate();

export default defineConfig({
  test: {
    include: ['test/cloud/**/*.test.ts'],
    globalSetup: 'test/cloud/emulator.ts',
    setupFiles: 'test/cloud/deployment.ts',
    env: OFFLINE_AWS,
    fileParallelism: false,
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
