import { suite } from '../support/suite.ts';

export default suite({ include: ['test/browser/**/*.test.ts'], maxWorkers: 1, expect: { poll: { timeout: 30_000 } } });
