// A stack's named questions: the requests that answer them, and the notes of which days are answered.
import pMap from 'p-map';
import { inBucket } from '../../deployment/grants.ts';
import { scheduledResults } from '../../deployment/names.ts';
import type { Request, ValidRequest } from '../../request.ts';
import { datesOfLast, filledFor } from '../../selection/recent.ts';
import { readJson, writeJson } from '../../storage/objects.ts';
import type { Storage } from '../../storage/storage.ts';
import { daysFrom, isDay } from '../../text/days.ts';
import { digest } from '../plan/splits.ts';
import type { RunOutput } from './events.ts';

const NOTES_AT_ONCE = 16;

export interface StackQuestion {
  name: string;
  /** With its input, and its `tables` if the stack has any. */
  request: Omit<Request, 'output'>;
}

/** What the stack's output for a question tells the command line. */
export interface DeployedQuestion extends StackQuestion {
  concurrency: number;
  maxDollars?: number;
}

/** Days, both included. */
export interface DayRange {
  from: string;
  to: string;
}

/** Changes with whatever can change a day's rows. */
function versionOf({ request: { last, from, to, maxDollars, splitSize, partitions, ...rest } }: StackQuestion): string {
  return digest(Object.entries(rest).sort(([a], [b]) => (a < b ? -1 : 1))).slice(0, 16);
}

/** Counts `last` back from the time that a run was due, however late it starts. */
export function atTime({ last, ...request }: Request, timeMs: number): Request {
  return { ...request, ...(last && datesOfLast(last, timeMs, request.timezone)) };
}

/** What the schedule asks at this time. `stamp` names the folder of the results. */
export function scheduledRequest(question: StackQuestion, timeMs: number, stamp: string): Request {
  const { name, request } = question;
  // Without `last`, a run may see a day that is not over, and so answers none for good.
  const version = request.last && versionOf(question);
  return atTime({ ...request, output: scheduledResults(name) + stamp, question: { name, version } }, timeMs);
}

export function backfillRequest(question: StackQuestion, { from, to }: DayRange): Request {
  const { last: _, by = 'day', ...request } = question.request;
  const { name } = question;
  const output = `${scheduledResults(name)}backfill/${from}_${to}`;
  return { ...request, from, to, by, output, force: true, question: { name, version: versionOf(question) } };
}

/** Gathers days that share an input into one run, so that each input is read once. `days` ascend. */
export function backfillRanges({ request: { input } }: StackQuestion, days: readonly string[]): DayRange[] {
  const ranges: DayRange[] = [];
  for (const day of days) {
    const open = ranges.at(-1);
    if (open && input.some((location) => filledFor(day, location) === filledFor(open.to, location))) open.to = day;
    else ranges.push({ from: day, to: day });
  }
  return ranges;
}

interface DayNote extends Pick<RunOutput, 'summary' | 'complete'> {
  question: string;
}

function noteOf(root: string, name: string, day: string): string {
  return inBucket(root, `${scheduledResults(name)}days/${day}.json`);
}

/** Notes the days for which a question's run has rows of their own. An incomplete run takes an earlier one's note away. */
export async function noteDays(storage: Storage, root: string, request: ValidRequest, output: RunOutput) {
  const { question, from = '', to = '', by } = request;
  const isDaily = from === to || (by !== undefined && by !== 'week' && by !== 'month');
  if (!question?.version || !isDay(from) || !isDay(to) || !isDaily) return;
  const note: DayNote = { question: question.version, summary: output.summary, complete: output.complete };
  const write = (day: string) => writeJson(storage, noteOf(root, question.name, day), { version: 1, ...note });
  await pMap(daysFrom(from, to), write, { concurrency: NOTES_AT_ONCE });
}

/** The days that no complete run has answered for the question as it is now, or whose only results have expired. */
export async function unansweredDays(storage: Storage, root: string, question: StackQuestion, { from, to }: DayRange) {
  const isAnswered = async (day: string) => {
    const location = noteOf(root, question.name, day);
    const note = (await storage.stat(location)) && (await readJson<DayNote>(storage, location));
    if (!note?.complete || note.question !== versionOf(question)) return false;
    return Boolean(question.request.tables || (await storage.stat(note.summary)));
  };
  const days = daysFrom(from, to);
  const answered = await pMap(days, isAnswered, { concurrency: NOTES_AT_ONCE });
  return days.filter((_, index) => !answered[index]);
}
