import { type ClusterRow, MAX_DRAWN_SHARES } from '../../jobs/clusters.ts';
import { DEFAULT_JOBS } from '../../jobs/requested.ts';
import { formatCount, plural } from '../../text/quantities.ts';
import type { Summary, SummaryHead } from '../summary.ts';
import { Calendar } from './calendar.ts';
import { commandFor, type Locate, withinInputFolder } from './command.ts';
import { splitBy } from './groups.ts';
import type { Ranking } from './rankings.ts';
import { presentationOf } from './wording.ts';

const MAX_NAMED_MEMBERS = 200;
const LEAST_SAMPLE = 100;
const MAX_SAMPLE = 10_000;

/** One cluster, as the terminal and the report show it. */
export interface Cluster {
  title: string;
  members: string;
  things: string[];
  /** When its first and its last share were. */
  from: string;
  to: string;
  /** Each share's place between those two, from 0 to 1. */
  lanes: { name: string; places: number[] }[];
  /** Says which lanes and shares are left out. */
  lanesNote?: string;
  /** How to see its posts. */
  advice: string;
  command?: string;
  /** In the explorer, the address of the view with their posts. */
  link?: string;
}

export interface Clusters {
  id: string;
  title: string;
  notes: string[];
  clusters: Cluster[];
}

/** Something that the run did not look for, and how to look for it. */
export interface Unchecked {
  text: string;
  command?: string;
}

export function hasClusters({ shown, rows }: Ranking): boolean {
  return shown.chart === 'clusters' && rows.length > 0;
}

function clusterOf(row: ClusterRow, group: string | undefined, summary: SummaryHead, locate: Locate): Cluster {
  const calendar = new Calendar(summary.request.timezone);
  const [firstMs, lastMs] = [Date.parse(row.first), Date.parse(row.last)];
  const when = (timeMs: number) => `${calendar.name(timeMs, 'minute')}:${new Date(timeMs).toISOString().slice(17, 19)}`;
  const placeOf = (time: string) => Number(((Date.parse(time) - firstMs) / (lastMs - firstMs || 1)).toFixed(4));
  const lanes = row.shareTimes.flatMap((times, index) =>
    times ? { name: row.members[index]!, places: times.split(' ').map(placeOf) } : [],
  );
  const lanesNote = [
    lanes.length < row.accounts && `Only the ${lanes.length} busiest accounts are drawn.`,
    lanes.some(({ places }) => places.length >= MAX_DRAWN_SHARES) &&
      `Only the first ${MAX_DRAWN_SHARES} posts of an account are drawn.`,
  ];
  const unnamed = row.accounts - MAX_NAMED_MEMBERS;
  const user = row.userIds.slice(0, MAX_NAMED_MEMBERS);
  const sample = Math.min(MAX_SAMPLE, Math.max(LEAST_SAMPLE, 10 * row.count));
  // `--to` leaves out its own instant.
  const command = commandFor(
    summary,
    { user, from: row.first, to: new Date(lastMs + 1).toISOString(), sample },
    locate,
  );
  const size = `${plural(row.accounts, 'account')}, ${plural(row.pairs, 'pair')}, ${plural(row.count, 'post')}`;
  return {
    title: group ? `${group}: ${size}` : size,
    members:
      row.members.slice(0, MAX_NAMED_MEMBERS).join(', ') + (unnamed > 0 ? ` and ${formatCount(unnamed)} more` : ''),
    things: row.things,
    from: when(firstMs),
    to: `${when(lastMs)} ${calendar.timezone}`,
    lanes,
    lanesNote: lanesNote.filter(Boolean).join(' ') || undefined,
    advice: command
      ? `To see what ${unnamed > 0 ? `the first ${MAX_NAMED_MEMBERS}` : 'they'} posted in that time:`
      : 'With --export csv and the same key, their posts have these pseudonyms.',
    command,
  };
}

/** The first `most` rows of the job `clusters`. */
export function clustersOf(ranking: Ranking, summary: SummaryHead, most: number, locate: Locate): Clusters {
  const { name, title, rows, groupColumns } = ranking;
  const clusters = splitBy(rows.slice(0, most), groupColumns).flatMap((group) =>
    group.rows.map((row) => ({
      ...clusterOf(row as ClusterRow, group.title, summary, locate),
      ...(ranking.linksOf && { link: ranking.linksOf(name, row)?.only }),
    })),
  );
  const more = rows.length > most ? [`Only the first ${most} are shown. Any others are in ${name}.csv.`] : [];
  return { id: name, title, notes: [...presentationOf(ranking, summary.request).caveats, ...more], clusters };
}

/** Readers take a low share of repeats to mean that there is no spam. */
export function uncheckedIn(summary: Pick<Summary, 'results'> & SummaryHead): Unchecked | undefined {
  const { request, stats, results } = summary;
  const what = [!results.copies && 'copied texts', !results.clusters && !results.coordination && 'coordination'];
  if (!stats.selected || !what.some(Boolean) || !(request.jobs?.includes(DEFAULT_JOBS) ?? true)) return undefined;
  const command = commandFor(summary, { jobs: ['copies', 'clusters'] }, withinInputFolder(request));
  const how = command ? 'To check, run this where the input is:' : 'To check, add --jobs copies,clusters.';
  return {
    text: `"Repeats" counts posts that were collected twice, and says nothing of spam. This run did not check for ${what.filter(Boolean).join(' or ')}. ${how}`,
    command,
  };
}
