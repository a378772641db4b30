import * as v from 'valibot';
import { UsageError } from '../../errors.ts';
import type { InputRecord } from '../../records.ts';
import type { WithFields } from './fields.ts';

const READABLE_KINDS = ['post', 'article', 'document'] as const;
export type ReadableKind = (typeof READABLE_KINDS)[number];

/** What a job file exports by default. */
export interface JobDefinition<Kind extends ReadableKind = 'post'> {
  /** Names the ranking and its CSV file. */
  name: string;
  /** What the parts of a key are called. A row has `language`, these columns and `count`. */
  columns: readonly string[];
  /** The records that `keys` is given: posts, news articles or lines of plain text. Default: posts. */
  reads?: readonly Kind[];
  /** The heading in the terminal and the report. Default: the name. */
  title?: string;
  /** One line for `tallybird jobs`. */
  description?: string;
  /** One array of strings, in the order of the columns, for each thing to count in this record. */
  keys(record: Extract<InputRecord, { kind: Kind }>): Iterable<readonly string[]>;
}

/** A job as it is written. Tallybird gives it more than a caller of `keys`, such as a test, has to make up. */
interface WrittenJob<Kind extends ReadableKind> extends Omit<JobDefinition<Kind>, 'keys'> {
  keys(record: WithFields<Extract<InputRecord, { kind: Kind }>>): Iterable<readonly string[]>;
}

/** Gives a job file its types, and does nothing else. */
export function defineJob<Kind extends ReadableKind = 'post'>(job: WrittenJob<Kind>): JobDefinition<Kind> {
  return job as JobDefinition<Kind>;
}

/** A user's job without its code, which only mappers load. Plans and summaries hold this. */
export interface OwnJob extends Omit<JobDefinition<ReadableKind>, 'keys'> {
  /** A hash of the job's code and of all that it imports. It also names the bundle. */
  fingerprint: string;
  /** The job opens files itself, so no hash can vouch for its counts. */
  opensFiles?: true;
}

const ENGINE_COLUMNS = ['language', 'period', 'count'];
const NAME = '"name" must start with a letter and have up to 40 letters, digits, - or _';
const COLUMNS = '"columns" must be a list of different names, such as ["emoji"]';
const READS = `"reads" must be a list of ${READABLE_KINDS.map((kind) => `"${kind}"`).join(', ')}`;
const FIELDS = 'a job has name, columns and keys, and may have reads, title and description';

// Rows and results are plain objects, in which a name such as `constructor` is taken already.
const isFreeKey = (name: string) => name !== '' && !(name in Object.prototype);

const definitionSchema = v.strictObject(
  {
    name: v.pipe(v.string(NAME), v.regex(/^[A-Za-z][\w-]{0,39}$/, NAME), v.check(isFreeKey, 'that name is reserved')),
    columns: v.pipe(
      v.array(v.string(COLUMNS), COLUMNS),
      v.check((names) => names.length > 0 && new Set(names).size === names.length && names.every(isFreeKey), COLUMNS),
      v.check(
        (names) => !names.some((name) => ENGINE_COLUMNS.includes(name)),
        `"columns" cannot hold ${ENGINE_COLUMNS.join(', ')}: Tallybird adds those itself`,
      ),
    ),
    reads: v.optional(v.pipe(v.array(v.picklist(READABLE_KINDS, READS), READS), v.nonEmpty(READS))),
    title: v.optional(v.string('"title" must be a string')),
    description: v.optional(v.string('"description" must be a string')),
    keys: v.function('"keys" must be a function'),
  },
  ({ expected, received }) =>
    expected === 'never' ? `${received} is unknown: ${FIELDS}` : `${expected} is missing: ${FIELDS}`,
);

/** Checks what `file` exports, and gives all of it but the code. */
export function describeDefinition(exported: unknown, file: string): Omit<OwnJob, 'fingerprint'> {
  if (typeof exported !== 'object' || exported === null || Array.isArray(exported))
    throw new UsageError(`${file}: a job file needs "export default { name, columns, keys }"`);
  const { success, output, issues } = v.safeParse(definitionSchema, exported);
  const { name } = exported as { name?: unknown };
  if (!success)
    throw new UsageError(`${file}: ${typeof name === 'string' ? `job "${name}": ` : ''}${issues[0].message}`);
  const { keys: _, ...description } = output;
  return description;
}
