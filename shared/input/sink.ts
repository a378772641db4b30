import { InputError } from '../errors.ts';
import type { RecordSink } from '../formats/format.ts';
import type { ReadingOptions } from '../formats/options.ts';
import type { RecordKind } from '../records.ts';
import { changedError, missingError } from '../storage/storage.ts';

/** What a reader of whole files needs from its caller, beyond a place for records. */
export interface InputSink extends RecordSink {
  /** Set where nobody waits for the first record: a format is then always judged on a full head. */
  readonly isPatient?: boolean;
  /** Called as each file or archive member is recognised. False passes it over unread. */
  begin(name: string, kind: RecordKind): boolean;
  /** Names a file or member that is left unread, as `name: why`. A run that reads nothing else fails with it. */
  passOver(reason: string): void;
  /** With `skipUnreadable`: a file or member could not be read to its end. Default: `passOver`. */
  giveUp?(name: string, reason: string): void;
  warn(message: string): void;
  /** Awaited between blocks of input, so that the caller can write out what it holds. */
  drain(): Promise<void>;
}

/** The fault with the file's name before it, unless it has that, or the name of the archive around it. */
export function named(error: InputError, name: string, file = name): InputError {
  return error.message.startsWith(file) ? error : new InputError(`${name}: ${error.message}`, { cause: error });
}

/** Whether the run is to go on after this fault. A file that changes under a run is never merely unreadable. */
export function isSkipped({ message }: InputError, file: string, { skipUnreadable }: ReadingOptions): boolean {
  return skipUnreadable === true && message !== changedError(file).message && message !== missingError(file).message;
}

export function giveUp(sink: InputSink, name: string, { message }: InputError): void {
  if (sink.giveUp) sink.giveUp(name, message);
  else sink.passOver(message);
}
