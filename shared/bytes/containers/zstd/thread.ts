import { Worker } from 'node:worker_threads';
import type { Batch, Decoder } from './decoder.ts';

/** Given as text, so that no bundle needs a second file. */
const PROGRAM = `
  const { parentPort, workerData: { module, memory, ring } } = require('node:worker_threads');
  const { decode } = new WebAssembly.Instance(module, { env: { memory } }).exports;
  parentPort.on('message', (batch) => {
    try {
      decode(batch, ring);
      parentPort.postMessage(true);
    } catch (error) {
      if (!(error instanceof WebAssembly.RuntimeError)) throw error;
      parentPort.postMessage(false);
    }
  });`;

/** Decodes a decoder's batches in turn on another thread. While it has none, it does not keep the process alive. */
export class DecodingThread {
  /** Until then, batches are better decoded by the caller. */
  isReady = false;
  private readonly worker: Worker;
  private readonly waiting: { resolve(isSound: boolean): void; reject(error: unknown): void }[] = [];

  constructor({ module, memory, ring }: Decoder) {
    this.worker = new Worker(PROGRAM, { eval: true, execArgv: [], workerData: { module, memory, ring } });
    this.worker.on('online', () => {
      this.isReady = true;
    });
    this.worker.on('message', (isSound: boolean) => {
      this.waiting.shift()?.resolve(isSound);
      if (this.waiting.length === 0) this.worker.unref();
    });
    this.worker.on('error', (error) => {
      this.isReady = false;
      for (const { reject } of this.waiting.splice(0)) reject(error);
    });
    this.worker.unref();
  }

  /** Says whether the data was sound. */
  decode({ address }: Batch): Promise<boolean> {
    this.worker.ref();
    this.worker.postMessage(address);
    const decoded = new Promise<boolean>((resolve, reject) => this.waiting.push({ resolve, reject }));
    // A failure is raised when this batch has its turn.
    decoded.catch(() => {});
    return decoded;
  }
}
