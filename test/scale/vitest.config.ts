import { suite } from '../support/suite.ts';

export default suite({
  include: ['test/scale/**/*.test.ts'],
  maxWorkers: 2,
  testTimeout: 900_000,
  // A planner or publisher that would not fit in its Lambda of 2,048 MB ends the test.
  execArgv: ['--max-old-space-size=1400', '--max-semi-space-size=64'],
});
