import { listed } from '../../../text/phrases.ts';
import type { Decided } from '../decide.ts';
import type { JudgedRole } from './name-scores.ts';

const PARTS = [
  ['text', ['text'], '--text-column'],
  ['id', ['id'], '--id-column'],
  ['author', ['userId', 'handle'], '--user-column'],
  ['time', ['time', 'timeOfDay'], '--time-column'],
  ['language', ['language'], '--language-column'],
  ['retweets', ['isRetweet', 'retweetedId', 'retweetedHandle']],
] as const;
/** Most tables have no language and no column about retweets, so their lack is no news. */
const EXPECTED = ['id', 'author', 'time'];

function quoted({ name }: { name: string }): string {
  return JSON.stringify(name.slice(0, 60));
}

/** Such as `text "said", author "by"; no id or time`. Nothing if no column was judged. */
export function describeChoices<R>({ layout, choices }: Decided<R>): string | undefined {
  if (Object.keys(choices).length === 0) return undefined;
  const columnOf = (role: JudgedRole) => (role !== 'text' && choices[role]?.isEmpty ? [] : (layout[role] ?? []));
  const parts = PARTS.map(([part, roles]) => [part, roles.flatMap(columnOf).map(quoted)] as const);
  const taken = parts.flatMap(([part, names]) => (names.length > 0 ? `${part} ${names.join(' with ')}` : []));
  const lacking = parts.flatMap(([part, names]) => (names.length === 0 && EXPECTED.includes(part) ? part : []));
  return taken.join(', ') + (lacking.length > 0 ? `; no ${listed(lacking, 'or')}` : '');
}

/** The choices that may well be wrong, each with the flag that decides. */
export function doubtsOf<R>({ choices }: Decided<R>): string[] {
  return PARTS.flatMap(([part, roles, flag]) => {
    const choice = roles.map((role) => choices[role]).find((each) => each && (!each.isEmpty || part === 'text'));
    if (!choice || !flag) return [];
    const column = quoted(choice.column);
    if (choice.rival)
      return `column ${column} was taken as the ${part}, but ${quoted(choice.rival)} is about as likely; ${flag} decides`;
    if (choice.isEmpty)
      return `column ${column} was taken as the text, but its first rows are empty; ${flag} names another`;
    const isProse = part === 'text' && choice.isByValues;
    return isProse ? `column ${column} holds prose, and was taken as the text; ${flag} names another` : [];
  });
}
