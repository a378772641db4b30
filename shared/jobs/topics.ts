import { field, writtenField } from '../engine/field.ts';
import { TEXT } from '../engine/value-types.ts';
import type { NewsMentions } from '../records.ts';
import { Periods } from '../selection/periods.ts';
import { dateSelector } from '../selection/selection.ts';
import { compareKeys } from '../tally/key.ts';
import { dayAt } from '../text/days.ts';
import { publishedFile } from '../text/gkg-names.ts';
import { safeJson } from '../text/safe-json.ts';
import { workspace } from '../text/workspace.ts';
import { periodIn } from './fields/periods.ts';
import type { Job, JobQuestion, RowFile } from './job.ts';
import type { JobOptions } from './options.ts';
import { holeWarnings } from './topics/holes.ts';

export type TopicRow = { day: string; topic: string; count: number };

/** Page markup that GDELT takes for a name. */
const FALSE_TOPICS = ['Type ParentCategory'];

/** A row has only its day in UTC, so it counts as published when that day begins. */
function daySelector({ from, to }: JobOptions): (day: string) => boolean {
  const refusalOf = dateSelector({ from, to });
  return (day) => !refusalOf?.(Date.parse(day));
}

/** Only a name as GDELT publishes it is trusted to say which day the file holds. */
function skipsFile(name: string, options: JobOptions): boolean {
  const file = publishedFile(name);
  const isSelected = daySelector(options);
  // A stamp ends its quarter of an hour, so midnight's file may hold rows of the day before.
  return file !== undefined && !isSelected(file.day) && !isSelected(dayAt(file.timeMs - 1));
}

/** One ranking a line. Existing consumers expect the day under the key `data`. */
const dayLines: RowFile = {
  name: 'topics.jsonl',
  text({ day, group, period, topic, count }, previous) {
    const item = safeJson({ topic, count });
    if (previous && previous.day === day && previous.group === group && previous.period === period) return `,${item}`;
    return `${previous ? this.end : ''}${safeJson({ data: day, group, period }).slice(0, -1)},"result":[${item}`;
  },
  end: ']}\n',
};

const day = field<string, NewsMentions>('GDELT day', TEXT, (record) => record.day);

function ask(options: JobOptions): JobQuestion {
  const excluded = [...FALSE_TOPICS, ...(options.exclude ?? [])].map((name) => Buffer.from(name));
  const topic = writtenField<string, NewsMentions>('topic', TEXT, (record, out) => {
    record.forEachName((name) => {
      const { start, end } = name;
      for (let index = 0; index < excluded.length; index++) {
        const other = excluded[index]!;
        if (other.length === end - start && compareKeys(other, 0, other.length, workspace.bytes, start, end) === 0)
          return;
      }
      out.utf8(name);
    });
  });
  const question = { group: { day }, key: { topic }, oncePerRecord: !options.mentions, hasOwnPeriods: true };
  if (!options.by) return question;
  return {
    ...question,
    group: { day: periodIn(new Periods(options.by, options.timezone)) },
    // A row keeps its `day`, which is the first of its period.
    more: ({ day: period }) => ({ period: period!, day: `${period}-01`.slice(0, 10) }),
    columns: ['day', 'period', 'topic', 'count'],
  };
}

export const topics: Job = {
  name: 'topics',
  title: 'Topics',
  description: "the names that GDELT found in each day's news",
  shown: { place: 61, unit: ({ mentions }) => (mentions ? 'mentions' : 'articles') },
  reads: ['mentions'],
  skipsFile,
  fileWarnings: (names, options) => holeWarnings(names, daySelector(options)),
  ask,
  whyEmpty: () => 'no selected article holds a name that counts',
  extraFile: dayLines,
};
