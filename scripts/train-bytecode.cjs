// Runs a program of a built folder on a sample, and keeps its bytecode. V8 compiles a function only when it is called.
const { renameSync, writeFileSync } = require('node:fs');
const { resolve } = require('node:path');
const { pathToFileURL } = require('node:url');
const threads = require('node:worker_threads');

const SAMPLE = 'samples/tweets.jsonl';

function keep({ script, bytecode }) {
  writeFileSync(bytecode + process.pid, script.createCachedData());
  renameSync(bytecode + process.pid, bytecode);
}

function trainCommand(launcher) {
  process.argv.splice(2, Infinity, 'run', SAMPLE);
  const program = require(launcher);
  process.on('exit', () => keep(program));
}

/** The library leaves every task to its threads, which here start from this file. */
async function trainWorker(launcher) {
  threads.Worker = class extends threads.Worker {
    constructor(_, options) {
      super(__filename, { ...options, workerData: launcher });
    }
  };
  const { run } = await import(new URL('index.js', pathToFileURL(launcher)));
  await run({ input: [SAMPLE], splitSize: 32_768 }, { workers: 1 });
}

/** A thread is ended without notice, so it keeps its bytecode before each answer. */
function work({ parentPort, workerData }) {
  const program = require(workerData);
  const answer = parentPort.postMessage.bind(parentPort);
  parentPort.postMessage = (message) => {
    keep(program);
    answer(message);
  };
}

if (!threads.isMainThread) work(threads);
else if (process.argv[2].endsWith('worker.cjs')) trainWorker(resolve(process.argv[2]));
else trainCommand(resolve(process.argv[2]));
