import { isObject, parseExact } from './exact.ts';
import { type Field, type Fields, type JsonReader, Kind } from './fields.ts';

function valueAt(root: unknown, { parent, name }: Field): unknown {
  if (!parent) return root;
  const holder = valueAt(root, parent);
  return isObject(holder) && Object.hasOwn(holder, name) ? holder[name] : undefined;
}

function kindOf(value: unknown): Kind {
  if (value === undefined) return Kind.missing;
  if (value === null) return Kind.null;
  if (typeof value === 'boolean') return value ? Kind.true : Kind.false;
  if (typeof value === 'number') return Kind.number;
  if (typeof value === 'string') return Kind.string;
  return Array.isArray(value) ? Kind.array : Kind.object;
}

/** The string under `name` in each item of a parsed list, or an empty one. */
export function memberOfEach(list: unknown, name: string): string[] | undefined {
  if (!Array.isArray(list)) return undefined;
  return list.map((item) => (isObject(item) && typeof item[name] === 'string' ? item[name] : ''));
}

class ParsedFields implements Fields {
  constructor(
    private readonly text: () => string,
    private readonly parsed: unknown,
    private exact?: unknown,
  ) {}

  kind(field: Field): Kind {
    return kindOf(valueAt(this.parsed, field));
  }

  hasText(field: Field): boolean {
    return Boolean(this.string(field));
  }

  string(field: Field): string | undefined {
    const value = valueAt(this.parsed, field);
    return typeof value === 'string' ? value : undefined;
  }

  value(field: Field): unknown {
    const value = valueAt(this.parsed, field);
    const mayBeRounded =
      typeof value === 'number' ? !Number.isSafeInteger(value) : typeof value === 'object' && value !== null;
    if (!mayBeRounded) return value;
    this.exact ??= parseExact(this.text());
    return valueAt(this.exact, field);
  }

  inEachItem({ parent, name }: Field): string[] | undefined {
    return parent && memberOfEach(valueAt(this.parsed, parent), name);
  }

  source(): string {
    return this.text().trim();
  }
}

/** The fields of one JSON text, or nothing if it does not parse. They hold for good. */
export function parseFields(text: string): Fields | undefined {
  try {
    return new ParsedFields(() => text, JSON.parse(text));
  } catch {
    return undefined;
  }
}

/** The fields of a value that `parseExact` has given. */
export function fieldsOf(value: unknown, text = () => JSON.stringify(value)): Fields {
  return new ParsedFields(text, value, value);
}

/** `JSON.parse` on every record: the definition of what the scanner must give. */
export class ReferenceReader implements JsonReader {
  private block: Buffer = Buffer.alloc(0);

  load(block: Buffer): void {
    this.block = block;
  }

  parse(start: number, end: number): Fields | undefined {
    return parseFields(this.block.toString('utf8', start, end));
  }
}
