import { defineConfig } from 'vitest/config';
import { OFFLINE_AWS } from '../support/offline.ts';

export default defineConfig({
  test: {
    include: ['test/package/**/*.test.ts'],
    env: OFFLINE_AWS,
    testTimeout: 900_000,
    // Removing an installed CDK can take more than the default ten seconds.
    hookTimeout: 120_000,
  },
});
