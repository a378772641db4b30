// A database in WAL mode keeps its latest pages in a second file: https://www.sqlite.org/fileformat2.html#walformat
import { MAX_WHOLE_FILE_BYTES } from '../../bytes/limits.ts';
import { InputError } from '../../errors.ts';

const HEADER_BYTES = 32;
const FRAME_HEADER_BYTES = 24;
/** Its last bit says whether checksums take their words as big-endian. */
const MAGIC = 0x377f0682;

/** Each checksum goes on from the one before it. */
function checksumTest(log: Buffer) {
  const wordAt = log[3]! & 1 ? (at: number) => log.readInt32BE(at) : (at: number) => log.readInt32LE(at);
  let [first, second] = [0, 0];
  return (storedAt: number, ...ranges: [start: number, end: number][]) => {
    for (const [start, end] of ranges) {
      for (let at = start; at < end; at += 8) {
        first = (first + wordAt(at) + second) | 0;
        second = (second + wordAt(at + 4) + first) | 0;
      }
    }
    return first === log.readInt32BE(storedAt) && second === log.readInt32BE(storedAt + 4);
  };
}

export function keepsLog(database: Buffer): boolean {
  return database[18] === 2;
}

/** The database with what its log has committed. As in SQLite, the log ends at a frame that is stale or torn. */
export function withLog(database: Buffer, log: Buffer | undefined): Buffer {
  if (!log || log.length <= HEADER_BYTES) return database;
  const isSound = checksumTest(log);
  if ((log.readInt32BE(0) & ~1) !== MAGIC || !isSound(24, [0, 24]))
    throw new InputError('has a damaged -wal file beside it; open it once with sqlite3, or move that file away');
  const pageBytes = log.readUInt32BE(8);
  const frameBytes = FRAME_HEADER_BYTES + pageBytes;
  let [committedEnd, size] = [0, database.length];
  for (let at = HEADER_BYTES, end = at + frameBytes; end <= log.length; at = end, end += frameBytes) {
    const hasSalt = log.compare(log, 16, 24, at + 8, at + 16) === 0;
    if (!hasSalt || !isSound(at + 16, [at, at + 8], [at + FRAME_HEADER_BYTES, end])) break;
    const pagesAfterCommit = log.readUInt32BE(at + 4);
    if (pagesAfterCommit > 0) [committedEnd, size] = [end, pagesAfterCommit * pageBytes];
  }
  if (size > MAX_WHOLE_FILE_BYTES) throw new InputError('is too large with its -wal file; export its table as CSV');
  const whole = Buffer.concat([database], size);
  for (let at = HEADER_BYTES; at < committedEnd; at += frameBytes)
    log.copy(whole, (log.readUInt32BE(at) - 1) * pageBytes, at + FRAME_HEADER_BYTES, at + frameBytes);
  return whole;
}
