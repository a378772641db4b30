import { spawn } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CLI } from './support/cli.ts';
import { tempFolder } from './support/files.ts';

const PAGES = ['README.md', 'CONTRIBUTING.md', ...readdirSync('docs').map((name) => `docs/${name}`)].filter((path) =>
  path.endsWith('.md'),
);
const CODE_BLOCK = /^```(\w*)\n(.*?)^```$/gms;

/** The local `tallybird` commands of a page, each with the lines that the page shows as its output. */
function commandsOf(page) {
  const commands = [];
  for (const [, language, block] of readFileSync(page, 'utf8').matchAll(CODE_BLOCK)) {
    for (const line of block.split('\n').filter(Boolean)) {
      if (language === 'sh' || line.startsWith('$ '))
        commands.push({ line: line.replace(/^(\$ )?(npx )?/, ''), shown: [] });
      else if (language === 'console' && line !== '…') commands.at(-1).shown.push(line);
    }
  }
  return commands.filter(({ line }) => line.startsWith('tallybird ') && !line.includes('--cloud'));
}

const servesPage = (line) => /--serve|^tallybird explore/.test(line);

/** Runs a command line in a shell, beside copies of the samples. A page is stopped as a user stops it. */
function runInShell(line) {
  const cwd = tempFolder();
  for (const folder of ['samples', 'examples']) cpSync(folder, join(cwd, folder), { recursive: true });
  writeFileSync(join(cwd, 'tallybird'), `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n`, { mode: 0o755 });
  const shell = spawn('sh', ['-c', `exec ./${line.replace(/^tallybird explore/, '$& --no-open')} 2>&1`], {
    cwd,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  let output = '';
  shell.stdout.setEncoding('utf8').on('data', (text) => {
    output += text;
    if (servesPage(line) && output.includes('http://127.0.0.1') && !shell.killed) shell.kill('SIGINT');
  });
  return new Promise((resolve) => shell.on('close', (status) => resolve({ status, output })));
}

describe.each([
  'README.md',
  'docs/recipes.md',
  'docs/own-jobs.md',
  'docs/fields.md',
  'docs/findings.md',
  'docs/results.md',
  'docs/inspect.md',
  'docs/explore.md',
])('%s', (page) => {
  test.each(commandsOf(page).map(({ line, shown }) => [line, shown]))('%s', async (line, shown) => {
    const { status, output } = await runInShell(line);
    expect(status, output).toBe(servesPage(line) ? 130 : 0);
    expect(output).not.toMatch(/no effect/);
    const printed = output.split('\n');
    let next = 0;
    for (const shownLine of shown) {
      next = printed.indexOf(shownLine, next) + 1;
      expect(next, `"${shownLine}" in\n${output}`).toBeGreaterThan(0);
    }
  });
});

function anchorsOf(page) {
  const headings = readFileSync(page, 'utf8')
    .replace(CODE_BLOCK, '')
    .matchAll(/^#+ (.*)$/gm);
  return [...headings].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

test.each(PAGES)('every link in %s leads to a file and a heading', (page) => {
  const links = readFileSync(page, 'utf8')
    .replace(CODE_BLOCK, '')
    .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g);
  const broken = [...links].filter(([, path, anchor]) => {
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
