/** The request itself is wrong. Exit status 2; never retried. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}

/** An input cannot be counted as it stands. Exit status 1; never retried. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** A file has lost what it should hold. The run goes on without it, and says that it is incomplete. */
export class LostFileError extends InputError {}

/** A server's answer that may be different after `waitMs`. */
export class BusyError extends Error {
  constructor(
    message: string,
    readonly waitMs: number,
  ) {
    super(message);
  }
}

/** Ends the message of a range which finds that its file should not have been cut. Only a message crosses threads. */
export const READ_WHOLE_NEXT = 'start the run again, which will read it in one piece';

export function isWronglyCut(error: unknown): error is InputError {
  return error instanceof InputError && error.message.endsWith(READ_WHOLE_NEXT);
}

/** Faults that a second attempt cannot mend, as the state machine sees them. */
export const PERMANENT_ERROR_NAMES = ['UsageError', 'InputError'] as const;

export function isPermanent(error: unknown): error is UsageError | InputError {
  return error instanceof UsageError || error instanceof InputError;
}

export function messageOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return error.message || codeOf(error) || error.name;
}

/** The `code` of a Node system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Rebuilds an error that crossed a thread or a state machine as a name and a message. */
export function reviveError(name: string, message: string): Error {
  if (name === 'UsageError') return new UsageError(message);
  return name === 'InputError' ? new InputError(message) : new Error(message);
}
