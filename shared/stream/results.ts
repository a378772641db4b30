import { answerInMemory } from '../engine/answering.ts';
import type { Row } from '../engine/question.ts';
import type { AskedJob } from '../jobs/asked.ts';
import { type RisingRow, rising, scoreOfRise } from '../jobs/rising.ts';
import { noSelection } from '../selection/stats.ts';
import { countDistinct } from '../tally/distinct.ts';
import { EntryView } from '../tally/entry.ts';
import { rank, rowLimit, type Top } from '../tally/rank.ts';
import { Tally } from '../tally/tally.ts';
import type { Pane } from './pane.ts';
import type { Questions } from './questions.ts';
import type { StreamWindow } from './window.ts';

/** A stored window keeps so many rows of each job's ranking. A busy stream has megabytes of words in each. */
export const STORED_ROWS = 1000;

type Panes = readonly (Pane | undefined)[];

export interface WindowPanes {
  own: Panes;
  /** Those of the window that ends where this one starts, if the questions look back. */
  before: Panes;
  /** The start of the first pane in which these questions counted a post. */
  firstMs: number;
}

/** Reused, so that its memory is not allocated again for every window. */
const merged = new Tally();

/** It holds until the next call. */
function stateOf(index: number, panes: Panes): Tally {
  merged.clear();
  for (const pane of panes) pane?.mergeJobInto(index, merged);
  return merged;
}

function rankedIn(panes: Panes): number {
  return panes.reduce((sum, pane) => sum + (pane?.rankedPosts ?? 0), 0);
}

function risingRows(job: AskedJob, index: number, period: string, panes: WindowPanes): RisingRow[] {
  const [now, earlier] = [countDistinct(stateOf(index, panes.own)), countDistinct(stateOf(index, panes.before))];
  const [rises, view] = [new Tally(), new EntryView()];
  for (const entry of now.entryNumbers()) {
    const { data, keyStart, keyEnd, count: accounts } = now.view(entry, view);
    const before = earlier.view(earlier.addEncoded(data, keyStart, keyEnd, 0), view).count;
    const score = scoreOfRise(accounts, before);
    if (score === undefined) continue;
    const label = Buffer.from(JSON.stringify({ accounts, before, score }));
    rises.offerLabel(rises.addEncoded(data, keyStart, keyEnd, score), label, 0, label.length);
  }
  return rank(rises, 'all').map((entry) => ({ ...job.row(entry), period, ...JSON.parse(entry.label[0]!) }));
}

/** Gives a window the rows of the jobs. Each ranking has at least its `top` rows. */
export function withResults(window: StreamWindow, panes: WindowPanes, questions: Questions, top: Top): StreamWindow {
  const { jobs, alertScore } = questions;
  if (jobs.length === 0) return window;
  const [startMs, endMs] = [Date.parse(window.start), Date.parse(window.end)];
  const rankedPosts = rankedIn(panes.own);
  function rowsOf(job: AskedJob, index: number): Row[] {
    // As in a run, a window without posts may be a hole in the input, so nothing is compared with it.
    if (job.name === rising.name) return rankedIn(panes.before) > 0 ? risingRows(job, index, window.start, panes) : [];
    const selection = { ...noSelection(), posts: rankedPosts };
    return rank(answerInMemory(job.answering, stateOf(index, panes.own), selection, rowLimit(top)), top).map(job.row);
  }
  const results = Object.fromEntries(jobs.map((job, index) => [job.name, rowsOf(job, index)]));
  const groupsOf = ({ question, columns }: AskedJob) => columns.filter((column) => column in question.group);
  // Against a window that was counted only in part, every common hashtag would seem to rise.
  const rises = panes.firstMs <= startMs - (endMs - startMs) ? (results[rising.name] as RisingRow[]) : [];
  return {
    ...window,
    results,
    groupedBy: Object.fromEntries(jobs.map((job) => [job.name, groupsOf(job)])),
    ...(rankedPosts < window.posts && { unranked: window.posts - rankedPosts }),
    ...(alertScore !== undefined && { risingAlerts: rises.filter(({ score }) => score >= alertScore) }),
  };
}
