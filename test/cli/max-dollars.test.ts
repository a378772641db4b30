import { expect, test } from 'vitest';
import { runCli } from '../support/cli.ts';

const dryRun = (...flags) => runCli(['run', 'samples/tweets.jsonl', '--dry-run', '--json', ...flags]);

test('--max-dollars allows the whole estimate, and refuses a limit that covers only some of its parts', async () => {
  const { estimatedDollars, dollars } = JSON.parse((await dryRun()).stdout).estimate.slow;
  const justBelow = estimatedDollars * 0.999;
  expect(Math.max(...Object.values(dollars))).toBeLessThan(justBelow);
  expect(await dryRun('--max-dollars', estimatedDollars.toFixed(12))).toMatchObject({ status: 0 });
  expect(await dryRun('--max-dollars', justBelow.toFixed(12))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('nothing was counted'),
  });
});
