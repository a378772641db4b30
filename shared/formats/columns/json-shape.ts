import { type Exporter, pathsWithin } from '../exporters/exporter.ts';
import { EXPORTERS } from '../exporters/registry.ts';
import type { JsonObject } from '../posts/values.ts';
import { type Column, type Shape, simplified } from './column.ts';
import { hasFields, pathsIn, textsAt, valueAt } from './values.ts';

function columnAt(keys: readonly string[]): Column<JsonObject> {
  const name = keys.join('.');
  if (keys.length === 1) return { name, cellPaths: [], read: (record) => record[name] };
  // A table that was saved as JSON has the whole path as one key.
  return { name, cellPaths: [], read: (record) => (name in record ? record[name] : valueAt(record, keys)) };
}

/** The keys of a record that a user means by a name, in which letter case and punctuation do not matter. */
export function keysOf(record: unknown, name: string): string[] | undefined {
  const wanted = simplified(name);
  if (!hasFields(record)) return undefined;
  if (Object.hasOwn(record, name)) return [name];
  for (const key of Object.keys(record)) {
    const start = simplified(key);
    if (start === wanted) return [key];
    const rest = wanted.startsWith(start) ? keysOf(record[key], wanted.slice(start.length)) : undefined;
    if (rest) return [key, ...rest];
  }
  return undefined;
}

/** An exporter's JSON. Records leave out keys as they like, so every path is looked up in each of them. */
export function jsonShape(sample: readonly JsonObject[]): Shape<JsonObject> {
  return {
    sample,
    find: (path) => columnAt(path.split('.')),
    findGiven(name) {
      const keys = sample.map((record) => keysOf(record, name)).find(Boolean);
      return keys && columnAt(keys);
    },
    findOwn(name) {
      const keys = name.split('.');
      return { name, cellPaths: [], read: (record) => textsAt(record, Object.hasOwn(record, name) ? [name] : keys) };
    },
    namesIn: pathsIn,
    list: () => [...new Set(sample.flatMap(Object.keys))].map((key) => columnAt([key])),
  };
}

const MARKED = EXPORTERS.filter(({ isForTables }) => !isForTables).map((exporter) => ({
  exporter,
  marks: exporter.marks.map((paths) => pathsWithin(exporter.within, paths).map((path) => path.split('.'))),
}));

function hasPath(record: JsonObject, keys: readonly string[]): boolean {
  const value = valueAt(record, keys);
  // A path through a list finds its items, which are records of their own.
  return value !== undefined && !(keys.length > 1 && Array.isArray(value));
}

export function exporterOfRecord(record: JsonObject): Exporter | undefined {
  return MARKED.find(({ marks }) => marks.every((paths) => paths.some((keys) => hasPath(record, keys))))?.exporter;
}
