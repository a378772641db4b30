import { joinLocation } from '../storage/location.ts';
import type { ObjectWriter, Storage } from '../storage/storage.ts';
import { SUMMARY_FILE } from './summary.ts';
import { readSummary } from './summary-file.ts';

/** The files that an earlier run left in a folder, by its summary. Anything else there is the user's. */
export async function earlierResults(storage: Storage, folder: string): Promise<string[]> {
  const location = joinLocation(folder, SUMMARY_FILE);
  if (!(await storage.stat(location))) return [];
  const earlier = await readSummary(storage, location, 0).catch(() => undefined);
  const names = earlier?.summary.outputs?.filter((name) => !/[/\\]/.test(name)) ?? [];
  // The summary goes first: a folder without one is known to be unfinished.
  return [SUMMARY_FILE, ...names];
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
      await folder.commit();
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

  private async commit(): Promise<void> {
    const remove = (name: string) => this.storage.remove(joinLocation(this.location, name));
    for (const name of await earlierResults(this.storage, this.location)) await remove(name);
    const written: string[] = [];
    try {
      for (const name of [...this.names, SUMMARY_FILE]) {
        written.push(name);
        await this.writers.get(name)?.close();
      }
    } catch (error) {
      await Promise.allSettled(written.reverse().map(remove));
      throw error;
    }
  }
}
