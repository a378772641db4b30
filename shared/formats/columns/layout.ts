import type { Description, Exporter, Paths, Place, Role } from '../exporters/exporter.ts';
import { NAMES_BESIDE_FLAG, USUAL_NAMES } from '../exporters/usual-names.ts';
import type { ReadingOptions } from '../options.ts';
import { type Column, type Shape, simplified } from './column.ts';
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

/** What an exporter says of its own text, which does not hold for another column that a user takes as the text. */
const ROLES_OF_TEXT = /^(?:retweeted)?(?:text|hashtags|mentions|mentionedIds|links)$/i;
/** These are guessed in an exporter's table too, since people add and rename columns. */
const ALWAYS_GUESSED: readonly Role[] = ['text', 'id', 'handle', 'language', 'time'];

/** The column that gives each field of a post. */
export type Layout<R> = Partial<Record<Role, Column<R>>>;

/** The first of several columns that has a value in a record. */
function firstOf<R>(columns: readonly Column<R>[], shape: Shape<R>): Column<R> | undefined {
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
      paths.split(' ').flatMap((path) => shape.find(within ? `${within}.${path}` : path) ?? []),
      shape,
    );
  if (typeof place !== 'object') return place ? find(place) : undefined;
  const inputs = place.from.map(find);
  const found = inputs.filter((input) => input !== undefined);
  if (found.length === 0) return undefined;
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
  const columns = original?.split(' ').map((path) => columnAt(place, within ? `${within}.${path}` : path, shape));
  return firstOf(
    [...(columns ?? []), beside].filter((column) => column !== undefined),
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

function givenNames(options: ReadingOptions): [Role, string][] {
  const { textColumn, idColumn, userColumn, languageColumn, timeColumn } = options;
  const names = { text: textColumn, id: idColumn, userId: userColumn, language: languageColumn, time: timeColumn };
  return Object.entries(names).filter((entry): entry is [Role, string] => entry[1] !== undefined);
}

/** Gives each of these roles that has no column yet the free column with the most usual name. */
function guess<R>(layout: Layout<R>, roles: readonly Role[], shape: Shape<R>): void {
  const taken = new Set(Object.values(layout).flatMap((column) => column?.name.split(/ (?:or|and) /) ?? []));
  const free = shape
    .list()
    .flatMap((column) => (taken.has(column.name) ? [] : { column, key: simplified(column.name) }));
  for (const role of roles.filter((role) => !layout[role])) {
    const beside = role === 'retweetedHandle' && layout.isRetweet ? ` ${NAMES_BESIDE_FLAG}` : '';
    const usual = `${USUAL_NAMES[role]}${beside}`.replace(/[_.]/g, '').split(/\s+/);
    const at = usual.map((name) => free.findIndex(({ key }) => key === name)).find((found) => found >= 0);
    if (at !== undefined) layout[role] = free.splice(at, 1)[0]!.column;
  }
}

/**
 * The columns that the user names come first, then the exporter's, then those with usual names.
 * `missing` is a name that the user gave and the records lack. Going on without it would give believable zeros.
 */
export function layoutOf<R>(exporter: Exporter | undefined, shape: Shape<R>, options: ReadingOptions) {
  const layout = exporter ? describedLayout(exporter, shape) : {};
  let missing: string | undefined;
  for (const [role, name] of givenNames(options)) {
    const column = shape.findGiven(name);
    if (!column) missing ??= name;
    if (role === 'text') {
      // Naming the exporter's own text changes nothing, so its HTML or its list of parts is still understood.
      if (column && layout.text?.name.split(' or ')[0] === column.name) continue;
      for (const key of Object.keys(layout)) if (ROLES_OF_TEXT.test(key)) layout[key as Role] = undefined;
    }
    layout[role] = column;
  }
  const isGiven = (role: Role) => givenNames(options).some(([given]) => given === role);
  const guessed = exporter ? ALWAYS_GUESSED.filter((role) => isGuessable(role, exporter)) : Object.keys(USUAL_NAMES);
  guess(
    layout,
    (guessed as Role[]).filter((role) => !isGiven(role)),
    shape,
  );
  return { layout, missing };
}

/** An exporter that computes a field has reasons not to take a column as it is. */
function isGuessable(role: Role, { fields }: Exporter): boolean {
  return typeof fields[role] !== 'object';
}
