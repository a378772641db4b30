import { execFileSync, spawn } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { CLI, runCli } from './support/cli.ts';

const PAGES = ['README.md', 'CONTRIBUTING.md', ...readdirSync('docs').map((name) => `docs/${name}`)].filter((path) =>
  path.endsWith('.md'),
);
const CODE_BLOCK = /^( *)```(\w*)\n(.*?)^\1```$/gms;

/** The `tallybird` commands of a page and those that make their files, each with the lines shown as its output. */
function commandsOf(page) {
  const commands = [];
  for (const [, indent, language, block] of readFileSync(page, 'utf8').matchAll(CODE_BLOCK)) {
    for (const indented of block.split('\n').filter(Boolean)) {
      const line = indented.slice(indent.length);
      if (language === 'sh' || /^(\$|tallybird) /.test(line))
        commands.push({ line: line.replace(/^(\$ )?(npx )?/, '').replace(/ +# .*/, ''), shown: [] });
      else if (language === 'console' && line !== '…') commands.at(-1).shown.push(line);
    }
  }
  return commands.filter(({ line }) => /^(tallybird|openssl) /.test(line));
}

const servesPage = (line) => /--serve|^tallybird explore/.test(line);
const needsAws = (line) => /--cloud|s3:\/\/|^tallybird (runs|backfill)/.test(line);

/** A folder with copies of the samples, and with the command. */
function readersFolder() {
  const cwd = mkdtempSync(join(tmpdir(), 'tallybird-docs-'));
  for (const folder of ['samples', 'examples']) cpSync(folder, join(cwd, folder), { recursive: true });
  writeFileSync(join(cwd, 'tallybird'), `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n`, { mode: 0o755 });
  return cwd;
}

/** Runs a command line in a shell. A page is stopped as a user stops it. */
function runInShell(line, cwd) {
  const command = line.replace(/^tallybird explore/, '$& --no-open').replace(/^tallybird/, './$&');
  const shell = spawn('sh', ['-c', `exec 2>&1; exec ${command}`], { cwd, stdio: ['ignore', 'pipe', 'inherit'] });
  let output = '';
  shell.stdout.setEncoding('utf8').on('data', (text) => {
    output += text;
    if (servesPage(line) && output.includes('http://127.0.0.1') && !shell.killed) shell.kill('SIGINT');
  });
  return new Promise((resolve) => shell.on('close', (status) => resolve({ status, output })));
}

// A page's commands run in order in one folder, as a reader runs them, so one may use what an earlier one wrote.
describe.each(PAGES.filter((page) => commandsOf(page).length > 0))('%s', (page) => {
  let cwd;
  beforeAll(() => {
    cwd = readersFolder();
    return () => rmSync(cwd, { recursive: true });
  });

  test.each(commandsOf(page).map(({ line, shown }) => [line, shown]))('%s', async (line, shown) => {
    const { status, output } = await runInShell(line, cwd);
    if (needsAws(line)) {
      // Its flags are accepted, and it gets as far as the closed port that stands for AWS. test/cloud goes further.
      expect(status, output).toBe(1);
      expect(output).toMatch(/ECONNREFUSED|reach/);
      return;
    }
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

test('a command that a sentence names exists, and has the flags that it is given', async () => {
  const prose = PAGES.map((page) => readFileSync(page, 'utf8').replace(CODE_BLOCK, '')).join('\n');
  const helps = new Map();
  for (const [named, command, rest] of prose.matchAll(/`tallybird (\w+)([^`]*)`/g)) {
    if (!helps.has(command)) helps.set(command, (await runCli([command, '--help'])).stdout);
    expect(helps.get(command), named).toContain(`Usage: tallybird ${command} `);
    for (const [flag] of rest.matchAll(/--[\w-]+/g)) expect(helps.get(command), named).toContain(` ${flag} `);
  }
});

test('every page that the source names exists', () => {
  const folders = ['cli', 'shared', 'functions', 'infra', 'scripts', 'bench'];
  const named = execFileSync('grep', ['-rhoE', 'docs/[a-z-]+\\.md', ...folders], { encoding: 'utf8' });
  expect(named.split('\n').filter((page) => page && !PAGES.includes(page))).toEqual([]);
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
