import { defineConfig } from 'vitest/config';
import { OFFLINE_AWS } from './test/support/offline.ts';

/** These need an emulator, a browser, a registry or minutes, and have their own scripts. */
const APART = ['test/cloud/**', 'test/browser/**', 'test/package/**', 'test/scale/**'];
/** These replace modules, or load some that read the environment only once. */
const ISOLATED = ['test/batch/plan/reuse.test.ts', 'test/{functions,infra,storage}/**/*.test.ts'];

export default defineConfig({
  test: {
    env: OFFLINE_AWS,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: '100%',
    projects: [
      { extends: true, test: { name: 'isolated', include: ISOLATED } },
      // Loading and warming the engine anew for each file would take a third of the time.
      {
        extends: true,
        test: {
          name: 'shared',
          include: ['test/**/*.test.ts'],
          exclude: [...APART, ...ISOLATED],
          isolate: false,
          restoreMocks: true,
        },
      },
    ],
  },
});
