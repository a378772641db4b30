import { kernels as all } from '../../text/workspace.ts';

/** What assembly/parquet.ts and assembly/parquet-codecs.ts add to the workspace. They say what each one does. */
interface Kernels {
  unsnappy(start: number, end: number, out: number, outEnd: number, stop: number): number;
  unlz4(start: number, end: number, out: number, outEnd: number): number;
  unpackRuns(start: number, end: number, width: number, greatest: number, out: number, count: number): number;
  unpackDeltas(start: number, end: number, size: number, out: number, count: number): number;
  findTexts(start: number, end: number, lengths: number, spans: number, count: number): number;
  joinPrefixes(prefixLengths: number, spans: number, count: number, out: number): void;
  placeValues(levels: number, defined: number, picks: number, out: number, count: number): void;
  listDigits(start: number, size: number, isSigned: number, spans: number, count: number, out: number): void;
  listTimes(start: number, size: number, unitsPerMs: number, out: number, count: number): void;
  listWrittenTimes(spans: number, out: number, count: number): void;
  gather(list: number, indexes: number, count: number, maxLength: number, out: number): void;
}

export const kernels = all as unknown as Kernels;
