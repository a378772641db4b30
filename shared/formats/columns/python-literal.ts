import { MAX_JSON_DEPTH } from '../../bytes/limits.ts';

const STRING = String.raw`[bu]?(?:'[^'\\]*(?:\\.[^'\\]*)*'|"[^"\\]*(?:\\.[^"\\]*)*")`;
/** Commas, colons and equals signs only separate, so they are passed over like spaces. NumPy leaves them out. */
const TOKEN = new RegExp(String.raw`[\s,:]*(${STRING}|[\w.]*\(|[[\]{})]|<[^<>]*>|[\w.+-]+=?)`, 'sy');
const WHOLE_STRING = new RegExp(`^${STRING}$`, 's');
const ESCAPE = /(?:\\x[\da-f]{2})+|\\u[\da-f]{4}|\\U000[\da-f]{5}|\\[nrt\\'"/]/gi;
const CONTROLS: Record<string, string> = { n: '\n', r: '\r', t: '\t' };
const WORDS = new Map<string, unknown>([
  ['None', null],
  ['nan', null],
  ['null', null],
  ['True', true],
  ['true', true],
  ['False', false],
  ['false', false],
]);

/** Undoes backslash escapes. A run of `\x` escapes is UTF-8 if it can be, and otherwise Latin-1. */
export function unescaped(text: string): string {
  return text.replace(ESCAPE, (found) => {
    if (found.length === 2) return CONTROLS[found[1]!] ?? (/[a-z]/i.test(found) ? found : found[1]!);
    if (found[1]?.toLowerCase() === 'u') return String.fromCodePoint(Number.parseInt(found.slice(2), 16));
    const bytes = Buffer.from(found.replace(/\\x/gi, ''), 'hex');
    const decoded = bytes.toString();
    return decoded.includes('\ufffd') ? bytes.toString('latin1') : decoded;
  });
}

export function isQuotedString(text: string): boolean {
  return WHOLE_STRING.test(text);
}

/** The value of a string or of bytes as Python or JSON writes them, quotation marks included. */
export function unquoted(literal: string): string {
  return unescaped(literal.slice(/^[bu]/.test(literal) ? 2 : 1, -1));
}

function scalar(token: string): unknown {
  if (/['"]$/.test(token)) return unquoted(token);
  if (WORDS.has(token)) return WORDS.get(token);
  // A long id keeps its digits as a string.
  return /^-?\d{1,15}(?:\.\d+)?$/.test(token) ? Number(token) : token;
}

/** A dict, a list, or a call: `User(id=1)` is an object, and NumPy's `array([1])` and R's `c(1)` are lists. */
function collection(opener: string, items: unknown[], named: [string, unknown][]): unknown {
  if (opener === '{')
    return Object.fromEntries(items.flatMap((key, at) => (at % 2 === 0 ? [[String(key), items[at + 1]]] : [])));
  if (opener === 'array(') return items[0];
  return items.length === 0 && named.length > 0 ? Object.fromEntries(named) : items;
}

/** Reads what Python prints for a dict, list or object, as pandas leaves it in a cell. Nothing is ever run. */
export function parsePython(text: string): unknown {
  const open: { opener: string; items: unknown[]; named: [string, unknown][]; name?: string }[] = [];
  TOKEN.lastIndex = 0;
  for (let token = TOKEN.exec(text)?.[1]; token && open.length < MAX_JSON_DEPTH; token = TOKEN.exec(text)?.[1]) {
    if (/[[{(]$/.test(token)) {
      open.push({ opener: token, items: [], named: [] });
      continue;
    }
    if (open.length === 0) return undefined;
    if (token.endsWith('=')) {
      open.at(-1)!.name = token.slice(0, -1);
      continue;
    }
    const closed = ']})'.includes(token) ? open.pop() : undefined;
    const value = closed ? collection(closed.opener, closed.items, closed.named) : scalar(token);
    const holder = open.at(-1);
    if (!holder) return text.slice(TOKEN.lastIndex).trim() === '' ? value : undefined;
    if (holder.name === undefined) holder.items.push(value);
    else holder.named.push([holder.name, value]);
    holder.name = undefined;
  }
  return undefined;
}
