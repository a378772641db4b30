import { defineConfig } from 'vitest/config';
import { OFFLINE_AWS } from './test/support/offline.ts';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // These need an emulator, a browser or a registry, and have their own scripts.
    exclude: ['test/cloud/**', 'test/browser/**', 'test/package/**'],
    env: OFFLINE_AWS,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: '100%',
  },
});
