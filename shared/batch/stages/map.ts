import { InputError, isWronglyCut } from '../../errors.ts';
import { languageFiller } from '../../input/detected-language.ts';
import { inputNameOf } from '../../input/listing.ts';
import { mergeStats } from '../../input/merge-stats.ts';
import { readInputRange, readStoredFile } from '../../input/read.ts';
import type { ReadStats } from '../../input/stats.ts';
import { fieldsToRead } from '../../jobs/requested.ts';
import { watchOptions } from '../../options/watch.ts';
import type { ValidRequest } from '../../request.ts';
import { withoutCells, withoutQuotes } from '../../results/pseudonyms/messages.ts';
import { mayRead } from '../../selection/field-presence.ts';
import type { Storage } from '../../storage/storage.ts';
import { watched } from '../../storage/watched.ts';
import { partialsLayout, workLayout } from '../layout.ts';
import { writePartial } from '../partials/partial.ts';
import { plannedPseudonyms } from '../plan/pseudonym-key.ts';
import { keepWhole, runtimeData } from '../plan/reuse.ts';
import { loadSplit } from '../plan/store.ts';
import type { Host, Piece, PieceReader, Plan, Task } from '../types.ts';
import { repeatFilter } from '../unique/places.ts';
import { PieceSink } from './piece-sink.ts';
import { checksumOf } from './provenance.ts';
import { RecordCounter } from './record-counter.ts';
import { SplitFiles } from './split-files.ts';

/**
 * Reads one split once, for all jobs and languages, and writes its partial.
 *
 * Bytes go down through `input/read.ts` to a format. The format hands each record to the piece's `PieceSink`,
 * which notes what the file held and passes the record on to the `RecordCounter`, which calls the jobs.
 */
export async function map(host: Host, plan: Plan, task: Task): Promise<ReadStats> {
  const split = await loadSplit(host.storage, plan, task);
  const { id, pieces } = split;
  const output = partialsLayout(plan.partials).split(id);
  let receiptOutput = output;
  const keepFromReuse = () => {
    receiptOutput = workLayout(plan.work).faulted + id;
  };
  // AWS updates the runtimes of functions one by one, and the partial's folder is named for the planner's.
  if (plan.runtime !== runtimeData()) keepFromReuse();
  const storage = watched(host.storage, { onBytes: host.onProgress, onFault: keepFromReuse });
  return writePartial(host, plan, output, async (partial) => {
    const pseudonyms = await plannedPseudonyms(storage, plan);
    const isRepeat = await repeatFilter(host.storage, split, partial.tallies.places, pseudonyms);
    const counter = await RecordCounter.create(plan, partial, pseudonyms, isRepeat, host.readPiece?.standIn?.(plan));
    const counted = await countPieces(storage, plan, pieces, counter, host.readPiece);
    // The folder of partials is named for the input arguments only if the request itself asks for them.
    if (counter.namesAsked.has('input')) keepFromReuse();
    return { ...counted, receiptOutput };
  });
}

async function countPieces(
  storage: Storage,
  plan: Plan,
  pieces: readonly Piece[],
  counter: RecordCounter,
  readPiece: PieceReader = (_, options, sink, fromFile) => fromFile(options, sink),
) {
  const { request } = plan;
  const reading = watchOptions({ ...request, fields: fieldsToRead(request) } as ValidRequest);
  const fillLanguage = await languageFiller(request);
  const skipsOriginals = !request.keepOriginal && !request.ownJobs?.length;
  const namesInputs = mayRead(request, 'input');
  const files = new SplitFiles(storage, pieces);
  const stats: ReadStats[] = [];
  try {
    for (const [index, piece] of pieces.entries()) {
      if (namesInputs) counter.beginInput(await inputNameOf(piece.location, request.input));
      const sink = new PieceSink(piece, index, counter, fillLanguage, skipsOriginals);
      const report = await readPiece(piece, reading.options, sink, async (options, into) => {
        if (piece.range) return readInputRange(storage, piece, piece.range, options, into);
        await readStoredFile(storage, piece, files.open(index), options, into);
      });
      // The hash of a file cannot be put together from those of its ranges, so the first range's mapper takes it all.
      const sha256 = request.checksums && !piece.range?.start ? await checksumOf(storage, piece) : undefined;
      const found = sink.finish(request, report, sha256);
      stats.push(request.pseudonymise ? withoutCells(found) : found);
    }
  } catch (error) {
    // A range is a split by itself.
    if (isWronglyCut(error)) await keepWhole(storage, plan.partials, pieces[0]!);
    throw request.pseudonymise && error instanceof InputError ? new InputError(withoutQuotes(error.message)) : error;
  } finally {
    await files.close();
  }
  const read = mergeStats(stats, request);
  const optionsUsed = [...read.optionsUsed, ...reading.used, ...counter.optionsUsed()];
  return { stats: { ...read, optionsUsed }, ...(await counter.finish()) };
}
