import { suite } from '../support/suite.ts';
import { trustNewCertificate } from './tls.ts';

trustNewCertificate();

export default suite({
  include: ['test/cloud/**/*.test.ts'],
  globalSetup: 'test/cloud/emulator.ts',
  setupFiles: 'test/cloud/deployment.ts',
  fileParallelism: false,
  testTimeout: 600_000,
  hookTimeout: 600_000,
});
