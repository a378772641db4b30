// A view's address holds flags of `run`, as in `?where=airline%3DUnited&group=kind`. Each is read as the flag is.
import { messageOf, UsageError } from '../../shared/errors.ts';
import { flagOf, REQUEST_OPTIONS, type Request } from '../../shared/request.ts';
import { argumentsOf } from '../../shared/results/report/command.ts';

/** All that an address may set. None of them names a file or code. */
export const VIEW_FIELDS = [
  ...(['where', 'matchAll', 'without', 'user', 'withoutUser', 'from', 'to'] as const),
  ...(['group', 'by', 'compare', 'count', 'rank', 'track', 'jobs', 'top', 'sample'] as const),
];
export type ViewField = (typeof VIEW_FIELDS)[number];
export type Choice = readonly [field: ViewField, argument: string];
export type Fields = Partial<Request>;

export const TOKEN = 'token';

function parameterOf(field: string): string {
  return flagOf(field).slice('--'.length);
}

export class Address {
  constructor(
    private readonly token: string,
    readonly choices: readonly Choice[],
  ) {}

  static of(token: string, fields: Fields): Address {
    const choices = VIEW_FIELDS.flatMap((field) =>
      argumentsOf(field, fields[field]).map((argument = ''): Choice => [field, argument]),
    );
    return new Address(token, choices);
  }

  static parse(query: URLSearchParams): Address {
    const choices = [...query].flatMap(([name, argument]): Choice[] => {
      const field = VIEW_FIELDS.find((field) => parameterOf(field) === name);
      if (field) return [[field, argument]];
      if (name === TOKEN) return [];
      throw new UsageError(`an address cannot set "${name}"; it takes ${VIEW_FIELDS.map(parameterOf).join(', ')}`);
    });
    return new Address(query.get(TOKEN) ?? '', choices);
  }

  /** Not yet checked. */
  get fields(): Fields {
    const fields: Record<string, unknown> = {};
    for (const [field, argument] of this.choices) {
      const { kind } = REQUEST_OPTIONS.get(field)!;
      try {
        if (!kind.argument && argument !== '') throw new UsageError('It takes no value.');
        fields[field] = kind.argument ? (kind.read?.(argument, fields[field] as string[]) ?? argument) : true;
      } catch (error) {
        throw new UsageError(`${flagOf(field)}: ${messageOf(error)}`, { cause: error });
      }
    }
    return fields;
  }

  with(choice: Choice): Address {
    const others = this.choices.filter(([field, argument]) => field !== choice[0] || argument !== choice[1]);
    return new Address(this.token, [...others, choice]);
  }

  /** Without one choice, or without all of a field. */
  without(unwanted: Choice | ViewField): Address {
    const kept = this.choices.filter((choice) => choice !== unwanted && choice[0] !== unwanted);
    const hasGroups = kept.some(([field]) => field === 'group' || field === 'by');
    return new Address(this.token, hasGroups ? kept : kept.filter(([field]) => field !== 'compare'));
  }

  get query(): string {
    const parameters = this.choices.map(([field, argument]) => [parameterOf(field), argument]);
    return `?${new URLSearchParams([[TOKEN, this.token], ...parameters])}`;
  }
}

/** A view's lists add to those that are fixed. Only a list of accounts would select more by that. */
export function joinedFields<Fixed extends Fields>(fixed: Fixed, chosen: Fields): Fixed {
  const joined = Object.entries(chosen).map(([field, value]) => {
    const earlier = fixed[field as ViewField];
    const adds = Array.isArray(earlier) && Array.isArray(value) && field !== 'user';
    return [field, adds ? [...new Set([...earlier, ...value])] : value];
  });
  return { ...fixed, ...Object.fromEntries(joined) };
}
