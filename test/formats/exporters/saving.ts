import { stringify } from 'csv-stringify/sync';

const isObject = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);

/** JSON in which a BigInt is a number with all its digits. */
export function json(value, indent) {
  return JSON.stringify(value, (_, each) => (typeof each === 'bigint' ? `bigint:${each}` : each), indent).replace(
    /"bigint:(\d+)"/g,
    '$1',
  );
}

export const lines = (records) => records.map((record) => `${json(record)}\n`).join('');

/** As Python prints a value. */
function repr(value) {
  if (typeof value === 'string') return `'${value.replace(/['\\]/g, '\\$&').replaceAll('\n', '\\n')}'`;
  if (Array.isArray(value)) return `[${value.map(repr).join(', ')}]`;
  if (!isObject(value)) return { true: 'True', false: 'False' }[value] ?? String(value ?? 'None');
  const entries = Object.entries(value).filter(([, each]) => each !== undefined);
  return `{${entries.map(([key, each]) => `${repr(key)}: ${repr(each)}`).join(', ')}}`;
}

function leaves(value, path, separator, opensLists) {
  if (!isObject(value) && !(opensLists && Array.isArray(value))) return [[path.join(separator), value]];
  return Object.entries(value).flatMap(([key, each]) => leaves(each, [...path, key], separator, opensLists));
}

function flat(records, separator = '.', opensLists = false) {
  return records.map((record) => Object.fromEntries(leaves(record, [], separator, opensLists)));
}

const namesIn = (records) => [...new Set(records.flatMap(Object.keys))];

export function csv(records, { show = repr, isIndexed = false, ...options } = {}) {
  const names = namesIn(records);
  const cell = (value) =>
    typeof value === 'string' ? value : value === undefined || value === null ? '' : show(value);
  const rows = [names, ...records.map((record) => names.map((name) => cell(record[name])))];
  return stringify(isIndexed ? rows.map((row, at) => [at === 0 ? '' : at - 1, ...row]) : rows, options);
}

function byColumn(records) {
  const column = (name) => ({ ...records.map((record) => record[name] ?? null) });
  return Object.fromEntries(namesIn(records).map((name) => [name, column(name)]));
}

/** The ways in which people save a tool's records: what it is, a file name, and how to write it. */
export const WAYS_OF_SAVING = [
  ['JSON lines', 'a.jsonl', lines],
  ['an indented JSON array with a byte-order mark', 'a.json', (records) => `\ufeff${json(records, 2)}`],
  ["pandas' to_json", 'a.json', (records) => json(byColumn(records))],
  ['flattened JSON', 'a.json', (records) => json(flat(records))],
  ["pandas' to_csv, with its index", 'a.csv', (records) => csv(records, { isIndexed: true })],
  ['json_normalize and to_csv', 'a.csv', (records) => csv(flat(records))],
  ['CSV with JSON in its cells', 'a.csv', (records) => csv(records, { show: json })],
  [
    "a spreadsheet's CSV",
    'a.csv',
    (records) => csv(flat(records), { bom: true, delimiter: ';', record_delimiter: 'windows', quoted_match: /\n/ }),
  ],
  ['TSV', 'a.tsv', (records) => csv(flat(records), { delimiter: '\t' })],
];

/** Apify gives every item of a list its own columns. */
export const apifyCsv = (records) => csv(flat(records, '/', true), { show: json, bom: true, quoted: true });
