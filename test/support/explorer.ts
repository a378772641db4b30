import { execFileSync } from 'node:child_process';
import { expect, onTestFinished } from 'vitest';
import { CLI, startCli } from './cli.ts';

/** Starts `tallybird explore`, and ends it after the test. */
export async function startExplorer(args, options = {}) {
  const { child, output, done } = startCli(['explore', ...args, ...(options.opens ? [] : ['--no-open'])], options);
  onTestFinished(async () => {
    child.kill('SIGINT');
    await done;
  });
  await expect.poll(() => output.stdout || output.stderr, { timeout: 60_000 }).toMatch(/^http:.*\n/);
  const url = new URL(output.stdout.trim());
  const at = (path, choices = '') => new URL(`${path}?token=${url.searchParams.get('token')}&${choices}`, url);
  /** All messages of a view, as one object. `query` is a link's whole query, or else some choices. */
  async function view(query = '') {
    const text = await (await fetch(query.startsWith('?') ? new URL(`view${query}`, url) : at('view', query))).text();
    return {
      text,
      ...Object.assign(
        {},
        ...text
          .trim()
          .split('\n')
          .map((line) => JSON.parse(line)),
      ),
    };
  }
  return { url, at, view, child, output, done };
}

/** What a shell prints for a command that the page shows, with more flags. */
export function runShown(command, more, cwd) {
  const script = `tallybird() { "$NODE" "$CLI" "$@"; }; ${command} ${more}`;
  const env = { ...process.env, NODE: process.execPath, CLI };
  return execFileSync('bash', ['-c', script], { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'ignore'] });
}
