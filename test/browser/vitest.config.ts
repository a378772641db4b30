import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { OFFLINE_AWS } from '../support/offline.ts';

export default defineConfig({
  root: fileURLToPath(new URL('../..', import.meta.url)),
  test: {
    include: ['test/browser/**/*.test.ts'],
    env: OFFLINE_AWS,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 30_000 } },
  },
});
