import type { Post, Utf8 } from '../../records.ts';
import { AskedFields } from '../columns/asked-fields.ts';
import type { Column, Shape } from '../columns/column.ts';
import { DescribedPost } from '../columns/described-post.ts';
import { FieldReader } from '../columns/field-reader.ts';
import { describedLayout } from '../columns/layout.ts';
import { SOURCE_FIELDS } from '../columns/post-reader.ts';
import { pathsIn, textsAt } from '../columns/values.ts';
import type { Description, Place, Places } from '../exporters/exporter.ts';
import type { RecordSink, Source } from '../format.ts';
import { type Field, type Fields, type FieldTable, Kind, ROOT } from '../json/fields.ts';
import type { ReadingOptions } from '../options.ts';
import { idOf, onOneLine } from './values.ts';

/** A path that the scanner finds. Only its last key may lie in a list. */
class ScannedColumn implements Column<Fields> {
  readonly cellPaths = [];

  constructor(
    readonly name: string,
    private readonly field: Field,
  ) {}

  read(fields: Fields): unknown {
    const value = fields.value(this.field);
    return value === undefined ? fields.inEachItem(this.field) : value;
  }

  utf8(fields: Fields): Utf8 | undefined {
    return fields.utf8?.(this.field);
  }
}

/** Whatever is looked for in this shape is declared in the table. */
function scannedShape(table: FieldTable): Shape<Fields> {
  return {
    sample: [],
    find: (path) => new ScannedColumn(path, table.at(path)),
    findGiven: () => undefined,
    findOwn(name, isLate) {
      const keys = name.split('.');
      const way = isLate ? [ROOT] : table.towards(keys);
      const read = (fields: Fields) => {
        let depth = 0;
        while (depth < way.length - 1 && fields.kind(way[depth]!) === Kind.object) depth++;
        return textsAt(fields.value(way[depth]!), keys, depth);
      };
      return { name, cellPaths: [], position: way[keys.length]?.index, read };
    },
    namesIn: (fields) => pathsIn(fields.value(ROOT)),
    list: () => [],
  };
}

/** The paths of a place, or of the first value that it is computed from. */
export function pathsOf(place: Place | undefined): string[] {
  return (typeof place === 'object' ? place.from[0] : place)?.split(' ') ?? [];
}

function sourceOf({ name, original, extras }: Description, places: Places): Source {
  const paths = {
    ...Object.fromEntries(SOURCE_FIELDS.map((role) => [role, pathsOf(places[role])])),
    time: [...pathsOf(places.timeMs), ...pathsOf(places.time)],
    retweet: pathsOf(original ?? places.retweetedId),
  };
  const names = Object.entries(paths).flatMap(([role, list]) => (list.length > 0 ? [[role, list.join(' or ')]] : []));
  return { exporter: name, fields: Object.fromEntries(names), hasLikes: extras?.likes !== undefined };
}

function hasId(fields: Fields, candidates: readonly Field[]): boolean {
  for (const field of candidates) if (fields.hasText(field) || idOf(fields.value(field))) return true;
  return candidates.length === 0;
}

function asJson(fields: Fields): string {
  return onOneLine(fields.source());
}

/** A description, compiled onto the JSON scanner, for the records that a platform itself has written. */
export class Platform {
  readonly source: Source;
  readonly asked: AskedFields<Fields>;
  private readonly plain: FieldReader<Fields>;
  /** Missing where `--classic-text` changes nothing, so that the option is not looked at. */
  private readonly classic: FieldReader<Fields> | undefined;
  private readonly needed: Record<'id' | 'userId' | 'text', Field[]>;

  constructor(
    private readonly description: Description,
    table: FieldTable,
    askedNames?: readonly string[],
  ) {
    const { ownJson: { fields, classic, needs = ['id', 'userId', 'text'] } = {}, original } = description;
    const places = { ...description.fields, ...fields };
    const shape = scannedShape(table);
    const asked = new AskedFields(askedNames, shape, description);
    this.asked = asked;
    const holder = original && table.at(original);
    const readerOf = (own: Places, isClassic: boolean) => {
      const layout = describedLayout({ ...description, fields: own }, shape);
      if (holder)
        layout.isRetweet = { name: original, cellPaths: [], read: (each) => each.kind(holder) === Kind.object };
      return new FieldReader({ layout, asked, asJson }, description, isClassic);
    };
    this.plain = readerOf(places, false);
    this.classic = description.isTextDecoded ? undefined : readerOf({ ...places, ...classic }, true);
    const needed = (role: keyof typeof this.needed) =>
      needs.includes(role) ? pathsOf(places[role]).map((path) => table.at(path)) : [];
    this.needed = { id: needed('id'), userId: needed('userId'), text: needed('text') };
    this.source = sourceOf(description, places);
  }

  /** Why a record is incomplete. */
  lackOf(fields: Fields): string | undefined {
    const { id, userId, text } = this.needed;
    if (!hasId(fields, id)) return 'no id';
    if (!hasId(fields, userId)) return 'no author';
    for (const field of text) if (fields.kind(field) === Kind.string) return undefined;
    return this.description.ownJson?.retweetsHaveNoText && this.plain.isRetweet(fields) ? undefined : 'no text';
  }

  post(fields: Fields, options: ReadingOptions): Post {
    return new DescribedPost(this.classic && options.classicText ? this.classic : this.plain, fields);
  }

  readonly read = (fields: Fields, offset: number, sink: RecordSink, options: ReadingOptions): void => {
    const lack = this.lackOf(fields);
    if (lack) sink.skip('incomplete', offset, lack);
    else sink.record(this.post(fields, options), offset);
  };
}
