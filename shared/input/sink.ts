import type { StoredFile } from '../bytes/stored-file.ts';
import type { RecordSink } from '../formats/format.ts';
import type { ReadingOptions } from '../formats/options.ts';
import type { RecordKind } from '../records.ts';

/** One step from a stored file to its records. */
export type Layer = 'container' | 'encoding' | 'format';

/** What a reader of whole files needs from its caller, beyond a place for records. */
export interface InputSink extends RecordSink {
  /** Set for a pipe, whose first record is waited for. Its format may then be judged on less than a full head. */
  readonly isLive?: boolean;
  /** Names each layer of a file or archive member as it is found, from the outside in. */
  opened?(file: string, layer: Layer, name: string): void;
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

/** A file or archive member that is being read: its name, how to read it, and where its records go. */
export interface Reading {
  name: string;
  options: ReadingOptions;
  sink: InputSink;
  /** Set if the bytes in hand are those of a stored file, and not of a pipe or a container. */
  file?: StoredFile;
  /** The files that complete this one's posts. */
  companions?: readonly Buffer[];
}
