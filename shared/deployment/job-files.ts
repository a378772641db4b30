// A job file becomes one module that holds all it imports. So the same bytes run in a thread and in a Lambda,
// TypeScript needs no help from Node, and one hash notices a change to any part.
import { createHash, randomUUID } from 'node:crypto';
import { mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { BuildFailure, Metafile, Plugin } from 'esbuild';
import { UsageError } from '../errors.ts';
import { describeDefinition, type OwnJob } from '../jobs/own/definition.ts';
import { firstLineOf } from '../jobs/own/job.ts';
import { isReservedJobName } from '../jobs/requested.ts';
import { bundleIn, jobListIn } from './job-bundles.ts';

/** A partial numbers its jobs with one byte. */
const MAX_JOB_FILES = 200;
const OWN_LOCATION = /\b(?:__dirname|__filename|import\.meta\.(?:url|dirname|filename))\b/;
/** Packages in CommonJS ask for Node's own modules with `require`, which a module does not have. */
const REQUIRE_BANNER =
  "import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);";

/** A job file may import `defineJob` wherever it lies, also where Tallybird is not installed. */
const ownPackage: Plugin = {
  name: 'tallybird',
  setup(build) {
    build.onResolve({ filter: /^tallybird$/ }, ({ path }) => ({ path, namespace: 'tallybird' }));
    build.onLoad({ filter: /./, namespace: 'tallybird' }, () => ({
      contents: 'export const defineJob = (job) => job;',
    }));
  },
};

/** Code that looks for data or an add-on beside itself has to look where it came from, and not beside the bundle. */
const originalLocations: Plugin = {
  name: 'original-locations',
  setup(build) {
    build.onResolve({ filter: /\.node$/ }, ({ path, resolveDir }) => ({
      path: resolve(resolveDir, path),
      external: true,
    }));
    build.onLoad({ filter: /\.[cm]?[jt]s$/, namespace: 'file' }, async ({ path }) => {
      const source = readFileSync(path, 'utf8');
      if (!OWN_LOCATION.test(source)) return undefined;
      const [file, folder, url] = [path, dirname(path), pathToFileURL(path)].map((place) => JSON.stringify(place));
      const define = {
        __filename: file!,
        __dirname: folder!,
        'import.meta.filename': file!,
        'import.meta.dirname': folder!,
        'import.meta.url': url!,
      };
      const loader = path.endsWith('ts') ? 'ts' : 'js';
      return { contents: (await build.esbuild.transform(source, { define, loader, sourcefile: path })).code };
    });
  },
};

/** Whether the user's own code, as opposed to a package, uses the file system. */
function opensFiles({ inputs }: Metafile): boolean {
  return Object.entries(inputs).some(
    ([file, { imports }]) =>
      !file.includes('node_modules/') && imports.some(({ path }) => /^(?:node:)?fs(?:\/promises)?$/.test(path)),
  );
}

async function bundle(file: string): Promise<{ code: string; metafile: Metafile }> {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) throw new UsageError(`${file}: there is no such job file`);
  const { build } = await import('esbuild');
  try {
    const { outputFiles, metafile } = await build({
      entryPoints: [resolve(file)],
      // With this and without comments, the bundle is the same wherever the project lies.
      absWorkingDir: dirname(resolve(file)),
      minifyWhitespace: true,
      bundle: true,
      write: false,
      metafile: true,
      platform: 'node',
      format: 'esm',
      target: 'node20',
      banner: { js: REQUIRE_BANNER },
      loader: { '.csv': 'text', '.tsv': 'text' },
      plugins: [ownPackage, originalLocations],
      logLevel: 'silent',
    });
    return { code: outputFiles[0]!.text, metafile };
  } catch (cause) {
    const { text = firstLineOf(cause), location } = (cause as Partial<BuildFailure>).errors?.[0] ?? {};
    throw new UsageError(`${file}: ${text}${location ? ` (${location.file}, line ${location.line})` : ''}`, { cause });
  }
}

async function bundleJob(file: string, folder: string): Promise<OwnJob> {
  const { code, metafile } = await bundle(file);
  const isOpaque = opensFiles(metafile);
  const hashed = isOpaque ? randomUUID() : code;
  const fingerprint = createHash('sha256').update(hashed).digest('hex').slice(0, 32);
  writeFileSync(bundleIn(folder, fingerprint), code);
  const module = await import(bundleIn(folder, fingerprint).href).catch((cause: unknown) => {
    throw new UsageError(`${file}: the job file failed as it loaded: ${firstLineOf(cause)}`, { cause });
  });
  return { ...describeDefinition(module.default, file), fingerprint, ...(isOpaque && { opensFiles: true }) };
}

/** Bundles job files into a folder, and checks that each defines a job with a name of its own. */
export async function bundleJobFiles(files: readonly string[], folder: string): Promise<OwnJob[]> {
  if (files.length > MAX_JOB_FILES) throw new UsageError(`there can be at most ${MAX_JOB_FILES} job files`);
  mkdirSync(new URL(folder), { recursive: true });
  const jobs: OwnJob[] = [];
  // Some file systems do not tell `Emoji.csv` from `emoji.csv`.
  const fileByName = new Map<string, string>();
  for (const file of files) {
    const job = await bundleJob(file, folder);
    if (isReservedJobName(job.name))
      throw new UsageError(`${file}: job "${job.name}" takes a built-in name; give it another`);
    const rival = fileByName.get(job.name.toLowerCase());
    if (rival !== undefined && resolve(rival) === resolve(file)) continue;
    if (rival !== undefined)
      throw new UsageError(`${file}: job "${job.name}" has the same name as the job in ${rival}`);
    fileByName.set(job.name.toLowerCase(), file);
    jobs.push(job);
  }
  writeFileSync(jobListIn(folder), JSON.stringify(jobs));
  return jobs;
}
