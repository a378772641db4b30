import { spawnSync } from 'node:child_process';
import { availableParallelism, cpus } from 'node:os';

export interface Measured {
  seconds: number;
  stdout: string;
  stderr: string;
}

/** Extra certificates would slow every start of Node alike, and flatter the ratio to an empty one. */
const { NODE_EXTRA_CA_CERTS, ...PLAIN_ENVIRONMENT } = process.env;

/** Times a whole process, from its start to its exit. */
export function measure([command = '', ...args]: readonly string[]): Measured {
  const started = performance.now();
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    env: PLAIN_ENVIRONMENT,
  });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed: ${error?.message ?? stderr}`);
  return { seconds: (performance.now() - started) / 1000, stdout, stderr };
}

export function tallybird(...args: string[]): string[] {
  return [process.execPath, 'dist/cli.cjs', 'run', ...args];
}

const REPORT_USAGE =
  'data:text/javascript,process.on("exit",()=>console.error(JSON.stringify(process.resourceUsage())))';

/** Times a Node process and takes its peak resident memory and its CPU time, worker threads included. */
export function measureWithMemory(
  [node = '', ...args]: readonly string[],
  pipedFile?: string,
): Measured & {
  peakMb: number;
  cpuSeconds: number;
} {
  // On Linux a process starts with its parent's peak, so a small shell stands between.
  const shell = pipedFile ? ['cat "$0" | "$@"', pipedFile] : ['"$@"; exit', 'sh'];
  const measured = measure(['sh', '-c', ...shell, node, '--import', REPORT_USAGE, ...args]);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(measured.stderr.trimEnd().split('\n').at(-1)!);
  return { ...measured, peakMb: Math.round((maxRSS * 1024) / 1e6), cpuSeconds: (userCPUTime + systemCPUTime) / 1e6 };
}

function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[sorted.length >> 1]! + sorted[(sorted.length - 1) >> 1]!) / 2;
}

/** Runs the contenders in turn, `runs` times over, so that a drift of the machine falls on all alike. */
export function alternate<Name extends string>(
  runs: number,
  contenders: Record<Name, () => Measured>,
): Record<Name, Measured> {
  const entries = Object.entries<() => Measured>(contenders);
  const rounds = Array.from({ length: runs }, () => entries.map(([, run]) => run()));
  const medians = entries.map(([name], index) => [
    name,
    { ...rounds[0]![index], seconds: median(rounds.map((round) => round[index]!.seconds)) },
  ]);
  return Object.fromEntries(medians);
}

export function hardware(): string {
  return `${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.versions.node}`;
}

export function printRow(...cells: (string | number)[]): void {
  console.log(`| ${cells.join(' | ')} |`);
}

export function printHeader(...titles: string[]): void {
  console.log();
  printRow(...titles);
  printRow(...titles.map(() => '---'));
}
