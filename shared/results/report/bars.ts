import { ALL_LANGUAGES, type Job, type Row } from '../../jobs/job.ts';
import type { JobOptions } from '../../jobs/options.ts';
import { languageName } from '../../text/language.ts';
import type { Bar } from './figures.ts';

export type JobShape = Pick<Job, 'name' | 'title' | 'columns' | 'groupColumn'>;

interface Wording {
  /** What a bar's number counts. */
  unit: string | ((options: JobOptions) => string);
  label?(row: Row): string;
}

/** Some formats give an id and no handle. */
export function userName({ handle, userId }: Row): string {
  return handle ? `@${handle}` : String(userId);
}

/** Optional: a job that is not here is charted from its columns. */
const WORDINGS: Record<string, Wording> = {
  filter: {
    unit: 'posts',
    label: ({ language }) => (language === ALL_LANGUAGES ? 'All languages' : languageName(String(language))),
  },
  bigrams: { unit: 'uses', label: ({ first, second }) => `${first} ${second}` },
  retweets: { unit: 'retweets', label: userName },
  hashtags: { unit: 'uses', label: ({ hashtag }) => `#${hashtag}` },
  users: { unit: 'posts', label: userName },
  languages: { unit: 'posts', label: ({ name }) => String(name) },
  topics: { unit: ({ mentions }) => (mentions ? 'mentions' : 'articles') },
  entities: { unit: 'mentions' },
  entitiesByTopic: { unit: 'mentions' },
};

export function groupTitle({ groupColumn }: JobShape, group: string): string | undefined {
  if (groupColumn !== 'language' || !group) return group || undefined;
  return group === ALL_LANGUAGES ? undefined : languageName(group);
}

/** `count`, or failing that the first number. */
function valueColumn({ columns }: JobShape, sample: Row = {}): string {
  return columns.includes('count') ? 'count' : (columns.find((name) => typeof sample[name] === 'number') ?? 'count');
}

export function unitOf(job: JobShape, rows: readonly Row[], options: JobOptions): string {
  const unit = WORDINGS[job.name]?.unit ?? valueColumn(job, rows[0]);
  return typeof unit === 'string' ? unit : unit(options);
}

/** By default a row's first column of words is its label, and the others follow it faintly. */
export function barsOf(job: JobShape, rows: readonly Row[]): Bar[] {
  const value = valueColumn(job, rows[0]);
  const label = WORDINGS[job.name]?.label;
  const others = job.columns.filter((name) => name !== job.groupColumn && name !== value);
  const words = others.filter((name) => !name.endsWith('Id') && typeof rows[0]?.[name] !== 'number');
  const [first = others[0] ?? job.groupColumn ?? value, ...rest] = words;
  return rows.map((row) => {
    const count = Number(row[value]);
    if (label) return { label: label(row), count };
    const detail = rest.flatMap((name) => row[name] ?? []).join(', ');
    return { label: String(row[first]), count, ...(detail && { detail }) };
  });
}
