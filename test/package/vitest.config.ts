import { suite } from '../support/suite.ts';

export default suite({ include: ['test/package/**/*.test.ts'], maxWorkers: 1, testTimeout: 900_000 });
