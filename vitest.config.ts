import { defineConfig } from 'vitest/config';
import { OFFLINE_AWS } from './test/support/offline.ts';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // These need an emulator, a browser, a registry or minutes, and have their own scripts.
    exclude: ['test/cloud/**', 'test/browser/**', 'test/package/**', 'test/scale/**'],
    env: OFFLINE_AWS,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: '100%',
  },
});
