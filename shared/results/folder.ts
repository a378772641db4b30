import { joinLocation } from '../storage/location.ts';
import { type BegunUpload, multipartOf } from '../storage/multipart.ts';
import type { ByteRange, ObjectWriter, Storage } from '../storage/storage.ts';
import { replaceResults } from './replace.ts';
import { SUMMARY_FILE } from './summary.ts';

/** A result file whose bytes are stored already, as ranges of other objects or as the parts of an upload. */
export interface JoinedFile {
  name: string;
  ranges: ByteRange[];
  begun?: BegunUpload;
}

/** Result files that all appear at the end, the summary last, or not at all. */
export class ResultFolder {
  private readonly writers = new Map<string, ObjectWriter>();

  private constructor(
    private readonly storage: Storage,
    private readonly location: string,
  ) {}

  static async write<T>(storage: Storage, location: string, fill: (folder: ResultFolder) => Promise<T>): Promise<T> {
    const folder = new ResultFolder(storage, location);
    try {
      const result = await fill(folder);
      await replaceResults(storage, location, folder.writers);
      return result;
    } catch (error) {
      await Promise.allSettled([...folder.writers.values()].map((writer) => writer.abort()));
      throw error;
    }
  }

  /** The files so far, other than the summary. */
  get names(): string[] {
    return [...this.writers.keys()].filter((name) => name !== SUMMARY_FILE);
  }

  async create(name: string): Promise<ObjectWriter> {
    const writer = await this.storage.create(joinLocation(this.location, name));
    this.writers.set(name, writer);
    return writer;
  }

  /** The writer of a file, which is created when it is first asked for. */
  async open(name: string): Promise<ObjectWriter> {
    return this.writers.get(name) ?? this.create(name);
  }

  /** Adds a file whose bytes are stored already. More can be written after them. */
  async join({ name, ranges, begun }: JoinedFile): Promise<void> {
    const writer = begun ? multipartOf(this.storage).resume(begun) : await this.create(name);
    this.writers.set(name, writer);
    for (const range of ranges) await writer.copy(range);
  }
}
