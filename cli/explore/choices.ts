// What a click on a row chooses, and how a choice is worded.
import { isDeepStrictEqual } from 'node:util';
import type { ClusterRow } from '../../shared/jobs/clusters.ts';
import type { Row } from '../../shared/jobs/job.ts';
import { JOBS } from '../../shared/jobs/registry.ts';
import { accountLabel } from '../../shared/jobs/shown.ts';
import type { Bar } from '../../shared/results/report/figures.ts';
import { type Condition, conditionText, parseCondition } from '../../shared/selection/conditions.ts';
import { SIGNS } from '../../shared/selection/sought-terms.ts';
import { isTerm } from '../../shared/selection/terms.ts';
import type { Address, Choice, ViewField } from './address.ts';

/** A server takes only so long an address. */
const MAX_LINKED_ACCOUNTS = 200;
const MAX_NAMED_ACCOUNTS = 3;

/** For each job whose rows are a field's values: that field, and the column that holds them. */
const KEYS = new Map<string, [field: string, column: string]>([
  ['words', ['word', 'word']],
  ['hashtags', ['hashtag', 'hashtag']],
  ['rising', ['hashtag', 'hashtag']],
  ['mentions', ['mention', 'handle']],
  ['domains', ['domain', 'domain']],
  ['links', ['link', 'url']],
  ['languages', ['language', 'language']],
]);

const search = (...words: unknown[]): Choice[] => [['matchAll', words.join(' ').replaceAll(',', '\\,')]];
const where = (field: string, values: unknown[]): Choice => [
  'where',
  conditionText({ field, operator: '=', values: values.map(String) }),
];
const ofName = ({ entity }: Row) => search(entity);
const ofBothAccounts = ({ source, target }: Row) => [where('user', [source, target])];

/** For rows that are no field's values: the choices that come nearest to their posts. The chips say what they are. */
const NEAREST = new Map<string, (row: Row) => Choice[]>(
  Object.entries({
    bigrams: ({ first, second }: Row) => search(first, second),
    ...{ entities: ofName, entitiesByKind: ofName, entitiesByTopic: ofName },
    topics: ({ topic }: Row) => search(topic),
    hashtagNetwork: ({ source, target }: Row) => [where('hashtag', [source]), where('hashtag', [target])],
    mentionNetwork: ({ source, target }: Row) => [where('user', [source]), where('mention', [target])],
    ...{ retweetNetwork: ofBothAccounts, replyNetwork: ofBothAccounts, coordination: ofBothAccounts },
  }),
);

const OPENINGS: Record<ViewField, string> = {
  ...{ where: 'where', matchAll: 'with', without: 'without', user: 'by', withoutUser: 'not by' },
  ...{ from: 'from', to: 'to', group: 'grouped by', by: 'for each', compare: 'compared', count: 'counting' },
  ...{ rank: 'panel of', track: 'following', jobs: 'panel:', top: 'top', sample: 'sample of' },
};

export interface Chip {
  opening: string;
  /** The user's own, or a value of the input. */
  text: string;
  /** The address of the view without it. */
  removed: string;
}

function conditionLinks(address: Address, field: string, value: string): Bar['links'] {
  const condition: Condition = { field, operator: '=', values: [value] };
  // A column's name may hold a sign that a condition would take for its operator.
  if (!isDeepStrictEqual(parseCondition(conditionText(condition)), condition)) return undefined;
  const linkTo = (operator: '=' | '!=') => address.with(['where', conditionText({ ...condition, operator })]).query;
  return { only: linkTo('='), without: linkTo('!=') };
}

export class Choices {
  /** An account is chosen by its id, which outlasts a change of its handle. Its chip shows the handle. */
  private readonly accountLabels = new Map<string, string>();

  /** Missing for a row that no flag selects. */
  linksOf(address: Address, job: string, row: Row): Bar['links'] {
    if (job === 'values') return conditionLinks(address, String(row.field), String(row.value));
    const [field, column] = KEYS.get(job) ?? [];
    if (field) return conditionLinks(address, field, String(row[column!]));
    const nearest = NEAREST.get(job)?.(row);
    if (nearest?.every(([field, argument]) => field !== 'matchAll' || isTerm(argument)))
      return { only: nearest.reduce((narrowed, choice) => narrowed.with(choice), address).query };
    if (job === 'clusters') {
      const { userIds, members } = row as ClusterRow;
      return userIds.length > MAX_LINKED_ACCOUNTS
        ? undefined
        : { only: this.accountLinks(address, userIds, members).only };
    }
    const isAccount = (job === 'users' || job === 'accounts') && row.userId;
    return isAccount ? this.accountLinks(address, [String(row.userId)], [accountLabel(row)]) : undefined;
  }

  private accountLinks(address: Address, ids: readonly string[], labels: readonly string[]) {
    const list = ids.map((id) => id.replaceAll(',', '\\,')).join(',');
    const others = labels.length - MAX_NAMED_ACCOUNTS;
    this.accountLabels.set(
      list,
      labels.slice(0, MAX_NAMED_ACCOUNTS).join(', ') + (others > 0 ? ` and ${others} more` : ''),
    );
    return {
      only: address.without('user').with(['user', list]).query,
      without: address.with(['withoutUser', list]).query,
    };
  }

  chipsOf(address: Address): Chip[] {
    return address.choices
      .filter(([field]) => field !== 'sample')
      .map((choice) => ({ ...this.wordsOf(choice), removed: address.without(choice).query }));
  }

  private wordsOf([field, argument]: Choice): Omit<Chip, 'removed'> {
    const opening = OPENINGS[field];
    if (field === 'user' || field === 'withoutUser')
      return { opening, text: this.accountLabels.get(argument) ?? argument };
    if (field === 'jobs') return { opening, text: JOBS.find(({ name }) => name === argument)?.title ?? argument };
    // An instant itself is outside the period, while a day is inside it.
    if (field === 'to' && argument.includes('T')) return { opening: 'before', text: argument };
    const condition = field === 'where' ? parseCondition(argument) : undefined;
    if (!condition) return { opening, text: argument };
    const { operator, values } = condition;
    const sign = SIGNS.get(condition.field) ?? '';
    const verb = { '=': 'is', '!=': 'is not' }[operator as string] ?? operator;
    const named = values.map((value) => (value ? (value.startsWith(sign) ? '' : sign) + value : '(no value)'));
    return { opening: `${condition.field} ${verb}`, text: named.join(' or ') };
  }
}
