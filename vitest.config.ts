import { suite } from './test/support/suite.ts';

// These need an emulator, a browser, a registry or minutes, and have their own scripts.
const APART = ['test/cloud/**', 'test/browser/**', 'test/package/**', 'test/scale/**'];
// Only a module that Vitest itself has loaded can be mocked, or loaded anew.
const MOCKING = [
  'test/batch/plan/reuse.test.ts',
  'test/infra/stream.test.ts',
  'test/stream/local/kept-windows.test.ts',
];
// Node 20 would read these certificates at each start, and no test here has a use for them.
const env = { NODE_EXTRA_CA_CERTS: '' };

const projects = [
  suite({ name: 'compiled', include: ['test/**/*.test.ts'], exclude: [...APART, ...MOCKING], env }),
  { ...suite({ name: 'mocking', include: MOCKING, env }), plugins: [] },
];

export default { test: { projects } };
