import { field, writtenField } from '../engine/field.ts';
import { TEXT } from '../engine/value-types.ts';
import type { NewsMentions } from '../records.ts';
import { dateSelector } from '../selection/selection.ts';
import { compareKeys } from '../tally/key.ts';
import { dayAt } from '../text/days.ts';
import { publishedFile } from '../text/gkg-names.ts';
import { safeJson } from '../text/safe-json.ts';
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

/** One day a line. Existing consumers expect the day under the key `data`. */
const dayLines: RowFile = {
  name: 'topics.jsonl',
  start() {
    let openDay: string | undefined;
    const end = () => (openDay ? ']}\n' : '');
    return {
      add({ day, topic, count }) {
        const before = day === openDay ? ',' : `${end()}{"data":"${day}","result":[`;
        openDay = String(day);
        return before + safeJson({ topic, count });
      },
      end,
    };
  },
};

const day = field<string, NewsMentions>('GDELT day', TEXT, (record) => record.day);

function ask(options: JobOptions): JobQuestion {
  const excluded = [...FALSE_TOPICS, ...(options.exclude ?? [])].map((name) => Buffer.from(name));
  const topic = writtenField<string, NewsMentions>('topic', TEXT, (record, out) => {
    record.forEachName((bytes, start, end) => {
      for (const name of excluded) {
        if (name.length === end - start && compareKeys(name, 0, name.length, bytes, start, end) === 0) return;
      }
      out.bytes(bytes, start, end);
    });
  });
  return { group: { day }, key: { topic }, oncePerRecord: !options.mentions, hasOwnPeriods: true };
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
  whyEmpty: ({ from, to }) =>
    from || to ? 'no article with a name is within --from and --to' : 'no article holds a name that counts',
  extraFile: dayLines,
};
