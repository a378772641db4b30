import type { Row } from '../../jobs/job.ts';
import type { ValidRequest } from '../../request.ts';
import type { PeriodUnit } from '../../selection/periods.ts';
import { isDay } from '../../text/days.ts';
import { formatCount } from '../../text/quantities.ts';
import { Calendar } from './calendar.ts';
import type { Trend } from './figures.ts';
import type { Panel } from './panels.ts';
import { type Group, groupsOf, type Ranking } from './rankings.ts';
import { dailyTrend, periodTrend } from './trends.ts';
import { groupTitle, type Presentation, presentationOf } from './wording.ts';

/** A ranking as the report and the terminal show it. */
export interface Section extends Pick<Presentation, 'unit' | 'caveat'> {
  id: string;
  title: string;
  panels: Panel[];
  /** Set if the panels are the periods of one group, which `subtitle` then names. */
  periodUnit?: PeriodUnit;
  subtitle?: string;
  trend?: Trend;
  notes: string[];
}

function byName(groups: readonly Group[], names: readonly string[] = []): Map<string, Group[]> {
  const named = new Map<string, Group[]>(names.map((name) => [name, []]));
  for (const group of groups) if (!named.get(group.name)?.push(group)) named.set(group.name, [group]);
  return named;
}

/** `maxRows` is the length at which each group's rows are cut, by the request or since. */
class SectionMaker {
  private readonly shown: Presentation;
  private readonly calendar: Calendar;
  private readonly groups: Group[];

  constructor(
    private readonly ranking: Ranking,
    private readonly request: ValidRequest,
    private readonly maxRows: number,
  ) {
    this.shown = presentationOf(ranking, request);
    this.calendar = new Calendar(request.timezone);
    this.groups = groupsOf(ranking);
  }

  /** A panel for each group. */
  plain(): Section {
    const panels = this.perGroup((rows) => this.content(rows));
    const days = this.groups.every(({ name }) => isDay(name)) ? this.groups : [];
    const moments = days.map(({ name, rows }) => ({ timeMs: Date.parse(name), bars: rows.map(this.shown.barOf) }));
    return { ...this.heading(), panels, trend: dailyTrend(moments) };
  }

  /** One list for all periods: each label where it rose most. */
  rises(unit: PeriodUnit): Section {
    const periods = this.calendar.periods(unit);
    const barOf = (row: Row) => {
      const when = this.calendar.name(this.calendar.startOf(String(row.period), periods), unit);
      return { ...this.shown.barOf(row), detail: `up from ${formatCount(Number(row.before))}, ${when}` };
    };
    const panels = this.perGroup((rows) => {
      const best = new Map<string, Row>();
      for (const row of rows.toSorted((a, b) => Number(b.score) - Number(a.score))) {
        const { label } = this.shown.barOf(row);
        if (!best.has(label)) best.set(label, row);
      }
      return { bars: [...best.values()].slice(0, this.maxRows).map(barOf) };
    });
    return {
      ...this.heading(),
      panels,
      notes: [`The steepest rises from one ${unit} to the next. A gap in the collection looks like a rise too.`],
    };
  }

  /** A section for each group, with a panel for each period. */
  periodic(unit: PeriodUnit): Section[] {
    const { ranking, calendar, shown } = this;
    const periods = calendar.periods(unit);
    return [...byName(this.groups)].map(([name, groups], index) => {
      const timed = groups.map(({ period, rows }) => ({ timeMs: calendar.startOf(period, periods), rows }));
      const moments = timed.flatMap(({ timeMs, rows }) =>
        timeMs === undefined || shown.quoteOf ? [] : [{ timeMs, bars: rows.map(shown.barOf) }],
      );
      return {
        ...this.heading(),
        id: index === 0 ? ranking.name : `${ranking.name}-${index + 1}`,
        subtitle: groupTitle(ranking, name),
        periodUnit: unit,
        panels: timed.map(({ timeMs, rows }) => ({ title: calendar.name(timeMs, unit), ...this.content(rows) })),
        trend: periodTrend(moments, unit, calendar, this.maxRows),
      };
    });
  }

  private heading(): Omit<Section, 'panels'> {
    const { unit, about, caveat } = this.shown;
    return { id: this.ranking.name, title: this.ranking.title, unit, caveat, notes: about ? [about] : [] };
  }

  private content(rows: readonly Row[]): Panel {
    const { quoteOf, barOf } = this.shown;
    return quoteOf ? { quotes: rows.map(quoteOf) } : { bars: rows.map(barOf) };
  }

  private perGroup(content: (rows: readonly Row[]) => Panel): Panel[] {
    const { ranking, request } = this;
    // A language that was asked for keeps its panel when it has no rows.
    const asked = ranking.groupColumn === 'language' && ranking.isOfPosts ? request.languages : [];
    return [...byName(this.groups, asked)].map(([name, groups]) => ({
      title: groupTitle(ranking, name),
      ...content(groups.flatMap(({ rows }) => rows)),
    }));
  }
}

/** How any ranking that has rows is shown. `rowsKept` says where its groups were cut after the run, if they were. */
export function sectionsOf(ranking: Ranking, request: ValidRequest, rowsKept = Infinity): Section[] {
  const maker = new SectionMaker(ranking, request, Math.min(rowsKept, request.top === 'all' ? Infinity : request.top));
  const { shown, periodUnit } = ranking;
  if (!periodUnit) return [maker.plain()];
  return shown.chart === 'rises' ? [maker.rises(periodUnit)] : maker.periodic(periodUnit);
}
