import type { NewsMentions } from '../records.ts';
import { dateSelector } from '../selection/selection.ts';
import { compareKeys, KeyBuilder } from '../tally/key.ts';
import { Tally } from '../tally/tally.ts';
import { dayAt, isDay } from '../text/days.ts';
import { publishedFile } from '../text/gkg-names.ts';
import { safeJson } from '../text/safe-json.ts';
import type { Counter, Job, RowFile, Warn } from './job.ts';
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
const dayLines: RowFile<TopicRow> = {
  name: 'topics.jsonl',
  start() {
    let openDay: string | undefined;
    const end = () => (openDay ? ']}\n' : '');
    return {
      add({ day, topic, count }) {
        const before = day === openDay ? ',' : `${end()}{"data":"${day}","result":[`;
        openDay = day;
        return before + safeJson({ topic, count });
      },
      end,
    };
  },
};

function topicCounter(options: JobOptions, _context: unknown, warn: Warn): Counter<NewsMentions> {
  const isSelected = daySelector(options);
  const hasInstant = [options.from, options.to].some((bound) => bound && !isDay(bound));
  const excluded = [...FALSE_TOPICS, ...(options.exclude ?? [])].map((name) => Buffer.from(name));
  const key = new KeyBuilder();
  const inArticle = new Tally();
  return (tally, record) => {
    if (hasInstant) warn('topics keeps or leaves out whole days in UTC, by the time at which they begin');
    if (!isSelected(record.day)) return;
    const dayLength = key.set([record.day]).length;
    inArticle.clear();
    record.forEachName((bytes, start, end) => {
      for (const name of excluded) {
        if (name.length === end - start && compareKeys(name, 0, name.length, bytes, start, end) === 0) return;
      }
      const { data, length } = key.setLastPart(dayLength, bytes, start, end);
      if (!options.mentions) {
        const { size } = inArticle;
        inArticle.addEncoded(data, dayLength + 1, length, 1);
        if (inArticle.size === size) return;
      }
      tally.addEncoded(data, 0, length, 1);
    });
  };
}

export const topics: Job<NewsMentions, TopicRow, void> = {
  name: 'topics',
  title: 'Topics',
  description: "the names that GDELT found in each day's news",
  shown: { place: 61, unit: ({ mentions }) => (mentions ? 'mentions' : 'articles') },
  columns: ['day', 'topic', 'count'],
  groupColumn: 'day',
  hasOwnPeriods: true,
  reads: ['mentions'],
  skipsFile,
  fileWarnings: (names, options) => holeWarnings(names, daySelector(options)),
  counter: topicCounter,
  whyEmpty: ({ from, to }) =>
    from || to ? 'no article with a name is within --from and --to' : 'no article holds a name that counts',
  row: ({ key: [day = '', topic = ''], count }) => ({ day, topic, count }),
  extraFile: dayLines,
};
