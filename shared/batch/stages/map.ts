import { type Chunks, discard } from '../../bytes/chunks.ts';
import { readInput, readInputRange } from '../../input/read.ts';
import { mergeStats, type ReadStats } from '../../input/stats.ts';
import { ALL_LANGUAGES } from '../../jobs/job.ts';
import { selectJobs } from '../../jobs/requested.ts';
import type { RecordKind } from '../../records.ts';
import type { Storage } from '../../storage/storage.ts';
import { partialsLayout } from '../layout.ts';
import { LineOutput } from '../partials/line-output.ts';
import { type PartialWriter, writePartial } from '../partials/partial.ts';
import { loadSplit } from '../plan/store.ts';
import type { Host, Piece, Plan, Task } from '../types.ts';
import { PieceSink, type RecordHandler } from './piece-sink.ts';

/** S3 takes 100 to 200 ms to a first byte, so the files behind the current one are opened early. */
const FILES_OPENED_AHEAD = 8;

/** Sends each record to the jobs that read its kind, once it has passed `--lang`. */
async function recordRouter(plan: Plan, partial: PartialWriter, lines: LineOutput) {
  const { request, prepared } = plan;
  const counters = await Promise.all(
    selectJobs(request).map(async ({ job, kinds }, index) => ({
      job,
      kinds,
      tally: partial.tallies.byJob[index]!,
      count: await job.counter(request, prepared[job.name]),
    })),
  );
  const selected = request.languages && new Set(request.languages);
  return (kind: RecordKind, piece: number): RecordHandler | undefined => {
    const readers = counters.filter(({ kinds }) => kinds.includes(kind));
    if (readers.length === 0) return undefined;
    return (record) => {
      let group = ALL_LANGUAGES;
      if (selected && record.kind === 'post') {
        if (!selected.has(record.language)) return;
        group = record.language;
      }
      for (const { job, tally, count } of readers) {
        count(tally, record, group);
        if (!job.line || !request.output) continue;
        const out = lines.writerFor(job.name, group, piece);
        job.line(record, out, request);
        out.ascii('\n');
      }
    };
  };
}

/** Asks for the first chunk now. A failure to get it is raised when the chunks are read. */
function opened(storage: Storage, { location, etag }: Piece): Chunks {
  const iterator = storage.read(location, { etag, borrow: true })[Symbol.asyncIterator]();
  let first: Promise<IteratorResult<Buffer>> | undefined = iterator.next();
  first.catch(() => {});
  const next = () => {
    const result = first ?? iterator.next();
    first = undefined;
    return result;
  };
  return { [Symbol.asyncIterator]: () => ({ next, return: iterator.return?.bind(iterator) }) };
}

function reportingProgress({ storage, onProgress }: Host): Storage {
  if (!onProgress) return storage;
  return Object.assign(Object.create(storage), {
    async *read(...args: Parameters<Storage['read']>) {
      for await (const chunk of storage.read(...args)) {
        onProgress(chunk.length);
        yield chunk;
      }
    },
  });
}

/** Reads one split once, for all jobs and languages, and writes its partial. */
export async function map(host: Host, plan: Plan, task: Task): Promise<ReadStats> {
  const { request } = plan;
  const { id, pieces } = await loadSplit(host.storage, plan, task);
  const storage = reportingProgress(host);
  return writePartial(host, plan, partialsLayout(plan.partials).split(id), async (partial) => {
    const lines = new LineOutput(partial.data);
    const route = await recordRouter(plan, partial, lines);
    const drain = async () => {
      await partial.spillIfFull();
      await lines.flushIfFull();
    };
    const stats: ReadStats[] = [];
    const streams: Chunks[] = [];
    try {
      for (const [index, piece] of pieces.entries()) {
        const sink = new PieceSink(piece, (kind) => route(kind, index), drain);
        if (piece.range) {
          await readInputRange(storage, piece, piece.range, request, sink);
        } else {
          for (const next of pieces.slice(streams.length, index + 1 + FILES_OPENED_AHEAD))
            streams.push(opened(storage, next));
          await readInput(piece.location, streams[index]!, request, sink);
        }
        stats.push(sink.finish(request));
      }
    } finally {
      await Promise.allSettled(streams.slice(stats.length).map(discard));
    }
    await lines.flush();
    return { stats: mergeStats(stats, request), lines: lines.runs };
  });
}
