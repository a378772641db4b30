import { execFile } from 'node:child_process';
import { resolve } from 'node:path';
import { promisify } from 'node:util';

const INVOKE = `
const [bundle, event] = process.argv.slice(1);
const context = { functionName: 'test', memoryLimitInMB: '1024', awsRequestId: 'request', getRemainingTimeInMillis: () => Number(process.env.REMAINING_MS ?? 600000) };
// Lambda's runtime is an ES module, where no global require hides a bundle's want of one.
const { handler } = await import(bundle);
const outcome = await handler(JSON.parse(event), context).then((reply) => ({ reply }), ({ name, message, stack }) => ({ error: { name, message, stack } }));
process.stdout.write(JSON.stringify(outcome) + '\\n', () => process.exit());`;

/** Invokes a built handler in a process of its own. Gives its reply or error, log lines and metrics. */
export async function invokeBundle(name, event, env) {
  const args = ['--input-type=module', '-e', INVOKE, resolve(`dist/lambda/${name}/index.mjs`), JSON.stringify(event)];
  const { stdout, stderr } = await promisify(execFile)(process.execPath, args, {
    env: { ...process.env, POWERTOOLS_SERVICE_NAME: 'Tallybird', ...env },
  });
  const lines = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const metrics = lines.flatMap((line) =>
    (line._aws?.CloudWatchMetrics ?? []).flatMap(({ Namespace, Dimensions, Metrics }) =>
      Metrics.map(({ Name }) => ({
        namespace: Namespace,
        name: Name,
        value: line[Name],
        dimensions: Object.fromEntries(Dimensions[0].map((key) => [key, line[key]])),
      })),
    ),
  );
  return { ...lines.at(-1), logs: lines.filter(({ level }) => level), metrics, stderr };
}
