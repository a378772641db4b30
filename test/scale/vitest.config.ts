import { defineConfig } from 'vitest/config';
import { OFFLINE_AWS } from '../support/offline.ts';

export default defineConfig({
  test: {
    include: ['test/scale/**/*.test.ts'],
    env: OFFLINE_AWS,
    maxWorkers: 2,
    testTimeout: 900_000,
    // A planner or publisher that would not fit in its Lambda of 2,048 MB ends the test.
    execArgv: ['--max-old-space-size=1400'],
  },
});
