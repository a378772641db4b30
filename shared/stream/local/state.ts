import fs from 'node:fs';
import { join, resolve } from 'node:path';
import { codeOf, InputError, messageOf, UsageError } from '../../errors.ts';
import { isS3 } from '../../storage/location.ts';
import { writeJson } from '../../storage/objects.ts';
import { formatDuration } from '../../text/durations.ts';
import type { WindowRules } from '../rules.ts';
import { type StreamSelection, selectionFlags } from '../selection.ts';
import { checkVersion, STREAM_FORMAT_VERSION, TOTALS_FORMAT_VERSION } from '../version.ts';
import { durableStorage } from './durable.ts';

const STATE_FILE = 'state.json';

/** The settings that must stay the same when a stream resumes, written as flags. */
export function settingsOf(rules: WindowRules, selection: StreamSelection, stack?: string): string {
  const flags = stack
    ? `--cloud --stack ${stack}`
    : `--window ${formatDuration(rules.windowMs)} --slide ${formatDuration(rules.slideMs)}`;
  return [flags, ...selectionFlags(selection)].join(' ');
}

export function selectionIn(settings: string): string {
  return settings.replace(/^--window \S+ --slide \S+ ?/, '');
}

export function stateWindowFolder(folder: string): string {
  return resolve(folder, 'windows');
}

export function readState<State>(folder: string): (State & { settings: string }) | undefined {
  const path = join(folder, STATE_FILE);
  if (!fs.existsSync(path)) return undefined;
  let state: State & { settings: string; version?: unknown };
  try {
    state = JSON.parse(fs.readFileSync(path, 'utf8'));
  } catch (cause) {
    throw new InputError(`${path}: cannot be read as a stream's state: ${messageOf(cause)}`, { cause });
  }
  checkVersion(state?.version, path, TOTALS_FORMAT_VERSION);
  return state;
}

function isRunning(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

const heldLocks = new Set<string>();

function lock(path: string): void {
  if (fs.existsSync(path)) {
    const pid = Number(fs.readFileSync(path, 'utf8'));
    // A restarted container gives the new process the old one's id.
    if (pid === process.pid ? heldLocks.has(path) : isRunning(pid))
      throw new UsageError(`${path}: process ${pid} is using this state; if it is no stream, remove the file`);
    fs.rmSync(path);
  }
  fs.writeFileSync(path, String(process.pid), { flag: 'wx' });
  heldLocks.add(path);
}

/** A `--state` folder, held by this process until it is closed. */
export class StateFolder<State> {
  readonly folder: string;
  /** What the stream saved before it last stopped. */
  readonly saved: State | undefined;

  constructor(
    given: string,
    private readonly settings: string,
    readonly storage = durableStorage,
  ) {
    if (isS3(given)) throw new UsageError(`${given}: --state takes a local folder`);
    this.folder = resolve(given);
    if (fs.statSync(this.folder, { throwIfNoEntry: false })?.isDirectory() === false)
      throw new UsageError(`${this.folder}: is a file, and --state takes a folder`);
    fs.mkdirSync(this.folder, { recursive: true });
    lock(join(this.folder, 'lock'));
    try {
      const saved = readState<State>(this.folder);
      if (saved && saved.settings !== settings)
        throw new UsageError(`${this.folder}: was written with ${saved.settings}; give the same, or another --state`);
      this.saved = saved;
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** Replaces the state in one step, after flushing the new one to the disk. */
  save(state: State, version = STREAM_FORMAT_VERSION): Promise<void> {
    return writeJson(this.storage, join(this.folder, STATE_FILE), { version, settings: this.settings, ...state });
  }

  close(): void {
    const path = join(this.folder, 'lock');
    heldLocks.delete(path);
    fs.rmSync(path, { force: true });
  }
}
