import { PostTable } from '../columns/post-table.ts';
import type { RecordSink } from '../format.ts';
import type { ReadingOptions } from '../options.ts';
import { type Footer, readFooter, type SeekableFile } from './footer.ts';
import { partitionsOf } from './partitions.ts';
import { projection } from './projection.ts';
import { batchesOf } from './row-group.ts';
import { sampleRows } from './sample.ts';
import { isZoneless } from './types.ts';

/** A thread opens a file to plan it, and again for each of its ranges. A footer can be large, so it is held weakly. */
let lastStart: WeakRef<{ name: string; etag: string | undefined; footer: Footer; rows: unknown[][] }> | undefined;

async function startOf(name: string, file: SeekableFile) {
  const last = lastStart?.deref();
  if (file.etag && last?.etag === file.etag && last.name === name) return last;
  const footer = await readFooter(file);
  const start = { name, etag: file.etag, footer, rows: await sampleRows(file, footer) };
  lastStart = new WeakRef(start);
  return start;
}

/** A Parquet file as a table of posts. */
export class ParquetTable {
  static async open(name: string, file: SeekableFile, options: ReadingOptions): Promise<ParquetTable> {
    const { footer, rows } = await startOf(name, file);
    const stored = footer.schema.children.map(({ element }) => element.name);
    const partitions = partitionsOf(name).filter(([key]) => !stored.includes(key));
    const constants = partitions.map(([, value]) => value);
    const sample = rows.map((cells) => [...cells, ...constants]);
    const zoneless = stored.filter((_, at) => isZoneless(footer.schema.children[at]!.element));
    const posts = new PostTable([...stored, ...partitions.map(([key]) => key)], sample, options, name, { zoneless });
    return new ParquetTable(file, footer, constants, posts);
  }

  private constructor(
    private readonly file: SeekableFile,
    readonly footer: Footer,
    private readonly constants: readonly unknown[],
    readonly posts: PostTable,
  ) {}

  /** Reads the row groups that start in `[start, end)`, and pauses after each batch of rows. */
  async *read(start: number, end: number, sink: RecordSink): AsyncGenerator<void> {
    const { file, footer, constants, posts } = this;
    const { schema, groups } = footer;
    const wanted = sink.skipsOriginals ? projection(schema, posts.needed) : schema.children;
    for (const group of groups.filter((each) => each.start >= start && each.start < end)) {
      for await (const batch of batchesOf(file, group, wanted, constants)) {
        posts.readAll(batch, group.start, sink);
        yield;
      }
    }
  }
}
