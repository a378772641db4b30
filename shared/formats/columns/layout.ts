import { type Description, type Paths, type Place, pathsWithin, type Role } from '../exporters/exporter.ts';
import type { Column, Shape } from './column.ts';
import { isEmpty, isSurelyNotEmpty } from './values.ts';

/** The roles that a retweet's original can fill. Its lists have roles of their own, beside the retweet's. */
const ROLES_OF_ORIGINAL = {
  retweetedId: 'id',
  retweetedUserId: 'userId',
  retweetedHandle: 'handle',
  retweetedText: 'text',
  retweetedHashtags: 'hashtags',
  retweetedMentions: 'mentions',
  retweetedLinks: 'links',
} as const;

/** The column that gives each field of a post. */
export type Layout<R> = Partial<Record<Role, Column<R>>>;

/** The first of several columns that has a value in a record. */
export function firstOf<R>(columns: readonly Column<R>[], shape: Shape<R>): Column<R> | undefined {
  if (columns.length < 2) return columns[0];
  const isSeen = (column: Column<R>) => shape.sample.some((record) => !isEmpty(column.read(record)));
  const seen = columns.filter(isSeen);
  return {
    name: (seen.length > 0 ? seen : columns.slice(0, 1)).map(({ name }) => name).join(' or '),
    cellPaths: columns.flatMap(({ cellPaths }) => cellPaths),
    read(record) {
      let empty: unknown;
      for (const column of columns) {
        const value = column.read(record);
        if (!isEmpty(value)) return value;
        if (value !== undefined) empty ||= value;
      }
      return empty;
    },
    utf8(record) {
      for (const column of columns) {
        const bytes = column.utf8?.(record);
        if (bytes && isSurelyNotEmpty(bytes)) return bytes;
        if (!isEmpty(column.read(record))) break;
      }
      return undefined;
    },
  };
}

export function columnAt<R>(
  place: Place | undefined,
  within: string | undefined,
  shape: Shape<R>,
): Column<R> | undefined {
  const find = (paths: Paths) =>
    firstOf(
      pathsWithin(within, paths).flatMap((path) => shape.find(path) ?? []),
      shape,
    );
  if (typeof place !== 'object') return place ? find(place) : undefined;
  const inputs = place.from.map(find);
  const found = inputs.filter((input) => input !== undefined);
  if (found.length < (place.needsAll ? inputs.length : 1)) return undefined;
  const seen = found.filter((input) => shape.sample.some((record) => input.read(record) !== undefined));
  return {
    name: (seen.length > 0 ? seen : found).map(({ name }) => name).join(' and '),
    cellPaths: found.flatMap(({ cellPaths }) => cellPaths),
    isComputed: true,
    read(record) {
      const values = inputs.map((input) => input?.read(record));
      return values.some((value) => value !== undefined) ? place.compute(...values) : undefined;
    },
  };
}

/** The column at a place in a retweet's original, or else `beside`. */
export function columnOfOriginal<R>(
  place: Place | undefined,
  { within, original }: Pick<Description, 'within' | 'original'>,
  shape: Shape<R>,
  beside?: Column<R>,
): Column<R> | undefined {
  const columns = original ? pathsWithin(within, original).map((path) => columnAt(place, path, shape)) : [];
  return firstOf(
    [...columns, beside].filter((column) => column !== undefined),
    shape,
  );
}

export function describedLayout<R>(description: Description, shape: Shape<R>): Layout<R> {
  const { fields, within, original } = description;
  const layout: Layout<R> = {};
  for (const [role, place] of Object.entries(fields)) layout[role as Role] = columnAt(place, within, shape);
  for (const [role, from] of original ? Object.entries(ROLES_OF_ORIGINAL) : [])
    layout[role as Role] = columnOfOriginal(fields[from], description, shape, layout[role as Role]);
  return layout;
}
