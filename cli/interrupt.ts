/** The shell's exit status for a process that Ctrl-C ended. */
export const INTERRUPTED_STATUS = 130;

const controller = new AbortController();

/** From here on, the first Ctrl-C or SIGTERM aborts the signal so that the command can tidy up. A second kills. */
export function interruptSignal(): AbortSignal {
  const interrupt = () => {
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
    controller.abort();
  };
  process.on('SIGINT', interrupt).on('SIGTERM', interrupt);
  return controller.signal;
}

export function wasInterrupted(): boolean {
  return controller.signal.aborted;
}
