import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { runCli } from '../support/cli.ts';
import { tempFolder } from '../support/files.ts';

const { devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const SAMPLE = 'node_modules/tallybird/samples/tweets.jsonl';
const EXAMPLES = 'node_modules/tallybird/examples';
// As in a user's shell: nothing of the npm script that runs this test, and none of this project's binaries.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local|config_prefix)/.test(name)),
);
env.PATH = env.PATH.split(':')
  .filter((folder) => !folder.endsWith('node_modules/.bin'))
  .join(':');

async function sh(cwd, command, ...args) {
  const { stdout, stderr } = await promisify(execFile)(command, args, { cwd, env }).catch((error) => {
    throw new Error(error.message + error.stdout);
  });
  expect(stderr).not.toContain('EBADENGINE');
  return stdout;
}

async function installed(spec) {
  const folder = tempFolder({ 'package.json': '{"type":"module","private":true}' });
  await sh(folder, 'npm', 'install', spec);
  const args = [
    'run',
    SAMPLE,
    '--lang',
    'es',
    '--workers',
    '2',
    '--split-size',
    '9000',
    '--clean',
    '--out',
    'out',
    '--json',
  ];
  expect(JSON.parse(await sh(folder, 'npx', '--no', 'tallybird', ...args)).results.filter).toEqual([
    { language: 'es', count: 35 },
  ]);
  expect(readdirSync(join(folder, 'out'))).toContain('report.html');
  writeFileSync(join(folder, 'plain.csv'), 'id,text\n1,El río ha vuelto a inundar el casco antiguo\n');
  const detecting = ['run', 'plain.csv', '--detect-language', '--jobs', 'languages', '--json'];
  expect(JSON.parse(await sh(folder, 'npx', '--no', 'tallybird', ...detecting)).results.languages).toMatchObject([
    { language: 'es', count: 1 },
  ]);
  const examples = readdirSync(join(folder, EXAMPLES)).flatMap((name) => ['--job-file', `${EXAMPLES}/${name}`]);
  const inputs = ['tweets.jsonl', 'week.jsonl', 'news.xml'].map((name) => `node_modules/tallybird/samples/${name}`);
  const own = JSON.parse(await sh(folder, 'npx', '--no', 'tallybird', 'run', ...inputs, ...examples, '--json'));
  const inProject = examples.map((part) => part.replace('node_modules/tallybird/', ''));
  const expected = JSON.parse(
    (await runCli(['run', ...inputs.map((path) => join(folder, path)), ...inProject, '--json'])).stdout,
  );
  for (const name of ['emoji', 'whoShares', 'acronyms']) {
    expect(own.results[name].length, name).toBeGreaterThan(0);
    expect(own.results[name]).toEqual(expected.results[name]);
  }
  expect(
    ['aws-cdk-lib', 'aws-cdk', 'constructs', '@duckdb'].filter((name) =>
      existsSync(join(folder, 'node_modules', name)),
    ),
  ).toEqual([]);
  return folder;
}

const LIBRARY_USER = `
import { openStream, run, type Summary, UsageError } from 'tallybird';
const summary: Summary = await run({ input: ['${SAMPLE}'], languages: ['es'], splitSize: 9000 }, { workers: 2 });
let posts = 0;
for await (const window of openStream({ sources: ['${SAMPLE}'], window: '10s' })) posts += window.posts;
// @ts-expect-error: the types know a request's fields.
const refusal = await run({ input: ['x'], top: 'most' }).catch((error) => error instanceof UsageError);
const own = await run({ input: ['${SAMPLE}'], jobFiles: ['${EXAMPLES}/emoji.mjs'] });
console.log(JSON.stringify([summary.results.filter?.[0]?.count, posts, refusal, own.results.emoji?.[0]?.count]));`;

const CDK_USER = `
import { App, Stack } from 'aws-cdk-lib';
import { Bucket } from 'aws-cdk-lib/aws-s3';
import { Tallybird } from 'tallybird/cdk';
const app = new App({ outdir: 'cdk.out' });
const stack = new Stack(app, 'Team');
new Tallybird(stack, 'Trends', { bucket: Bucket.fromBucketName(stack, 'Data', 'team-data'), concurrency: 50, stream: false, jobFiles: ['${EXAMPLES}/who-shares.ts'] });
app.synth();`;

test("npm pack's tarball gives the command, the typed API and the construct", async () => {
  const packed = tempFolder();
  await sh('.', 'npm', 'pack', '--pack-destination', packed);
  const folder = await installed(join(packed, readdirSync(packed)[0]));

  await sh(
    folder,
    'npm',
    'install',
    ...['aws-cdk-lib', 'constructs', '@types/node'].map((name) => `${name}@${devDependencies[name]}`),
  );
  writeFileSync(join(folder, 'library.ts'), LIBRARY_USER);
  writeFileSync(join(folder, 'app.ts'), CDK_USER);
  writeFileSync(join(folder, 'job.ts'), readFileSync('examples/who-shares.ts'));
  await sh(
    folder,
    resolve('node_modules/.bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    '--types',
    'node',
    '--skipLibCheck',
    'library.ts',
    'app.ts',
    'job.ts',
  );
  expect(JSON.parse(await sh(folder, 'node', 'library.js'))).toEqual([35, 116, true, 17]);

  await sh(folder, 'node', 'app.js');
  const template = readFileSync(join(folder, 'cdk.out/Team.template.json'), 'utf8');
  expect(template).toContain(':s3:::team-data/input/*');
  expect(template).toContain('ResultWriter');
  expect(template).toContain('whoShares');
  expect(template).not.toContain('"AWS::S3::Bucket"');
  const bundles = readdirSync(join(folder, 'cdk.out')).filter((name) =>
    existsSync(join(folder, 'cdk.out', name, 'index.mjs')),
  );
  const functions = Object.values(JSON.parse(template).Resources).filter(
    ({ Type }) => Type === 'AWS::Lambda::Function',
  );
  const assets = new Set(functions.flatMap(({ Properties }) => Properties.Code.S3Key ?? []));
  expect(assets.size).toBeGreaterThan(0);
  expect(bundles.map((name) => `${name.replace('asset.', '')}.zip`)).toEqual(expect.arrayContaining([...assets]));
});

test('a git URL gives the command, built from the last commit', async () => {
  await installed(`git+${pathToFileURL(resolve('.'))}`);
});
