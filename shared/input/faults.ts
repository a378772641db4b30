import type { Utf8Decoder } from '../bytes/decode.ts';
import { InputError, LostFileError } from '../errors.ts';
import { changedError, missingError } from '../storage/storage.ts';
import type { InputSink, Reading } from './sink.ts';

/** Puts the file's name before a fault's message, unless it starts with that name or with its archive's. */
export function withFileName(error: InputError, name: string, archive = name): InputError {
  return error.message.startsWith(archive) ? error : new InputError(`${name}: ${error.message}`, { cause: error });
}

/** Whether the run is to go on after this fault. A file that changes or goes during a run always fails it. */
export function maySkip({ message, cause }: InputError, { name, options }: Reading): boolean {
  if (cause instanceof LostFileError) return true;
  const hasChanged = message === changedError(name).message || message === missingError(name).message;
  return options.skipUnreadable === true && !hasChanged;
}

export function giveUp(sink: InputSink, name: string, { message }: InputError): void {
  if (sink.giveUp) sink.giveUp(name, message);
  else sink.passOver(message);
}

export function warnOfGuess(decoder: Utf8Decoder, { name, sink }: Reading): void {
  if (!decoder.takeFirstGuess()) return;
  sink.opened?.(name, 'encoding', decoder.encoding.name);
  sink.warn(`${name}: what is not UTF-8 was read as ${decoder.encoding.name}; --encoding names another`);
}
