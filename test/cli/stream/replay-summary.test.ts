import { expect, test } from 'vitest';
import { ReplaySummary } from '../../../cli/stream/replay-summary.ts';
import { runCli } from '../../support/cli.ts';
import { windowAt } from '../live/windows.ts';

function summaryOf(windows) {
  const summary = new ReplaySummary();
  for (const window of windows) summary.add(window);
  return summary.render();
}

test('a short replay is printed whole', () => {
  expect(summaryOf([0, 1, 2].map((index) => windowAt(index, { owls: 1 }))).match(/300 posts/g)).toHaveLength(3);
});

test('a long replay is summed up by its span, its busiest window and its alerts', () => {
  const windows = Array.from({ length: 9000 }, (_, index) => windowAt(index, { owls: 1 }));
  windows[6] = windowAt(6, { larks: 140 }, { posts: 900, alerts: { larks: 140 } });
  windows[7] = windowAt(7, { larks: 110 }, { alerts: { larks: 110 } });
  const lines = summaryOf(windows).split('\n');
  expect(lines[0]).toBe('Replayed 9,000 windows, 2024-05-11 19:00:00 to 2024-05-12 20:00:20 UTC. The busiest was:');
  expect(lines[2]).toBe('2024-05-11 19:01:00 to 19:01:30 UTC, 900 posts');
  expect(lines).toContain('1 hashtag raised an alert. The highest counts in a window: #larks (140)');
  expect(lines.length).toBeLessThan(20);
});

test('on a terminal the command sums a replay up and points to run --by, and in a pipe it prints every window', async () => {
  const env = {
    NODE_OPTIONS: '--import=data:text/javascript,Object.assign(process.stdout,{isTTY:true,hasColors:()=>false})',
  };
  const args = ['stream', 'samples/tweets.jsonl', '--slide', '2s'];
  const [terminal, pipe] = await Promise.all([runCli(args, { env }), runCli(args)]);
  const windows = pipe.stdout.match(/ UTC, /g).length;
  expect(terminal.stdout).toMatch(new RegExp(`^Replayed ${windows} windows.*tallybird run FILE --by`, 's'));
  expect(terminal.stdout.split('\n').length).toBeLessThan(40);
});
