import { InputError } from '../errors.ts';
import type { Source } from '../formats/format.ts';
import { type LanguageFiller, languageFiller } from '../input/detected-language.ts';
import { readStoredFile } from '../input/read.ts';
import { Sample, type Sampled } from '../input/sample.ts';
import type { Layer } from '../input/sink.ts';
import type { SkipExample } from '../input/stats.ts';
import type { InputRecord, RecordKind, SkipKind } from '../records.ts';
import type { ValidRequest } from '../request.ts';
import { FieldSample, namesToTry, SAMPLED_RECORDS, type UsableField } from '../selection/field-sample.ts';
import { isReadByFormats } from '../selection/fields.ts';
import type { Storage } from '../storage/storage.ts';
import { PieceSink } from './stages/piece-sink.ts';
import type { Piece } from './types.ts';

/** Reading stops at the end of the block in which either is reached. */
const ENOUGH_RECORDS = 1000;
const ENOUGH_SKIPS = 20_000;
const ENOUGH_MEMBERS = 5;

/** A plain file, or one member of an archive. */
export interface InspectedPart extends Sampled {
  /** From the outside in. */
  containers: string[];
  encoding?: string;
  format?: string;
  /** Empty if a run would fail. */
  fields: UsableField[];
}

/** What a run would make of one file, judged by its start. */
export interface Inspection {
  file: string;
  bytes: number;
  /** False if reading stopped before the end of the file. */
  isWhole: boolean;
  /** Empty if a run would count nothing in the file. */
  parts: InspectedPart[];
  skipExamples: SkipExample[];
  warnings: string[];
  /** Why a run would fail on it. */
  error?: string;
}

class EnoughRead extends Error {}

/** Stands in for a mapper's counter, and ends the reading when it has seen enough. */
class Sampler {
  readonly samples: Sample[] = [];
  /** The source's own columns and paths. */
  readonly ownNames = new Set<string>();
  readonly fieldSamples: FieldSample[] = [];
  private records = 0;
  private skips = 0;

  /** A format must be told beforehand which fields are wanted. So one reading finds the names, and a second is given them. */
  constructor(private readonly fieldNames?: readonly string[]) {}

  begin(name: string, kind: RecordKind): void {
    this.samples.push(new Sample(name, kind));
    if (this.fieldNames) this.fieldSamples.push(new FieldSample(this.fieldNames));
  }

  beginFile(): boolean {
    if (this.samples.length === ENOUGH_MEMBERS) throw new EnoughRead();
    return true;
  }

  count(record: InputRecord): void {
    this.records++;
    const sample = this.samples.at(-1)!;
    sample.add(record);
    if (sample.found.records > SAMPLED_RECORDS) return;
    if (this.fieldNames) this.fieldSamples.at(-1)!.add(record);
    else for (const name of record.fieldNames?.() ?? []) this.ownNames.add(name);
  }

  skip(kind: SkipKind): void {
    this.skips++;
    this.samples.at(-1)?.skip(kind);
  }

  async drain(): Promise<void> {
    if (this.records >= ENOUGH_RECORDS || this.skips >= ENOUGH_SKIPS) throw new EnoughRead();
  }
}

/** A mapper's own sink, so that the warnings and the verdict are a run's. */
class InspectingSink extends PieceSink {
  private readonly layers: { file: string; layer: Layer; name: string }[] = [];

  constructor(
    piece: Piece,
    private readonly sampler: Sampler,
    fillLanguage?: LanguageFiller,
  ) {
    super(piece, 0, sampler, fillLanguage);
  }

  opened(file: string, layer: Layer, name: string): void {
    this.layers.push({ file, layer, name });
  }

  override begin(name: string, kind: RecordKind): boolean {
    const isRead = super.begin(name, kind);
    this.sampler.begin(name, kind);
    return isRead;
  }

  override source(source: Source): void {
    this.sampler.samples.at(-1)?.addSource(source);
  }

  override skip(kind: SkipKind, offset: number, reason: string): void {
    this.sampler.skip(kind);
    super.skip(kind, offset, reason);
  }

  parts(fields: readonly UsableField[][] = []): InspectedPart[] {
    return this.sampler.samples.map(({ found }, index) => {
      const around = this.layers.filter(({ file }) => `${found.file}/`.startsWith(`${file}/`));
      const named = (wanted: Layer) => around.flatMap(({ layer, name }) => (layer === wanted ? [name] : []));
      return {
        ...found,
        containers: named('container'),
        encoding: named('encoding').at(-1),
        format: named('format').at(-1),
        fields: fields[index] ?? [],
      };
    });
  }
}

/** Says whether that was the whole file. */
async function readStart(
  storage: Storage,
  piece: Piece,
  request: ValidRequest,
  sink: InspectingSink,
): Promise<boolean> {
  try {
    await readStoredFile(storage, piece, storage.read(piece.location, { etag: piece.etag }), request, sink);
    return true;
  } catch (error) {
    if (error instanceof EnoughRead) return false;
    throw error;
  }
}

/** For each part of the file, the fields that have values. */
async function usableFields(storage: Storage, piece: Piece, request: ValidRequest, ownNames: Set<string>) {
  const names = namesToTry(ownNames);
  const sampler = new Sampler(names);
  const reading = { ...request, fields: names.filter(isReadByFormats) } as ValidRequest;
  await readStart(storage, piece, reading, new InspectingSink(piece, sampler, await languageFiller(request)));
  return sampler.fieldSamples.map((sample) => sample.usable());
}

/** `watched` stands for the request in the reading that a run would do too, and may note which options that looks at. */
export async function inspectFile(
  storage: Storage,
  piece: Piece,
  request: ValidRequest,
  watched = request,
  listsField = (_name: string) => true,
): Promise<Inspection> {
  const sampler = new Sampler();
  const sink = new InspectingSink(piece, sampler, await languageFiller(watched));
  const file = { file: piece.location, bytes: piece.size, isWhole: false };
  try {
    file.isWhole = await readStart(storage, piece, watched, sink);
    const { kinds, examples, warnings } = sink.finish(watched);
    const ownNames = new Set([...sampler.ownNames].filter(listsField));
    const parts = kinds.length > 0 ? sink.parts(await usableFields(storage, piece, request, ownNames)) : [];
    return { ...file, parts, skipExamples: examples, warnings };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...file, parts: sink.parts(), skipExamples: [], warnings: [], error: error.message };
  }
}
