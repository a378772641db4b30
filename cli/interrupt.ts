import { removeScratchFolders } from './local/scratch.ts';

/** The shell's exit status for a process that Ctrl-C ended. */
export const INTERRUPTED_STATUS = 130;

const controller = new AbortController();
let isListening = false;

/** Ends the process by the signal's default action, which no pending read can delay. */
function endNow(name: NodeJS.Signals): void {
  removeScratchFolders();
  process.removeAllListeners(name).kill(process.pid, name);
}

/**
 * From here on, Ctrl-C, SIGTERM or a closed terminal aborts the signal, so that the command can tidy up.
 * A second Ctrl-C or SIGTERM ends the process at once, and so does SIGQUIT.
 */
export function interruptSignal(): AbortSignal {
  if (isListening) return controller.signal;
  isListening = true;
  const interrupt = (name: NodeJS.Signals) => (wasInterrupted() ? endNow(name) : controller.abort());
  // A closing terminal and its shell each send SIGHUP, so a second one is no sign of impatience.
  process.on('SIGHUP', () => controller.abort());
  process.on('SIGINT', interrupt).on('SIGTERM', interrupt).on('SIGQUIT', endNow);
  return controller.signal;
}

export function wasInterrupted(): boolean {
  return controller.signal.aborted;
}
