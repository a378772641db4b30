import type { Row } from '../../jobs/job.ts';
import type { ValidRequest } from '../../request.ts';
import type { PeriodUnit } from '../../selection/periods.ts';
import { formatCount } from '../../text/quantities.ts';
import { Calendar } from './calendar.ts';
import type { Trend } from './figures.ts';
import { type Family, familiesOf, type Group, neighbourColumn, valueTitle } from './groups.ts';
import type { Panel } from './panels.ts';
import type { Ranking } from './rankings.ts';
import { dailyTrend, periodTrend } from './trends.ts';
import { type Presentation, presentationOf, scored } from './wording.ts';

/** Rankings that the report and the terminal show beside each other. */
export interface Section extends Pick<Presentation, 'unit' | 'caveats'> {
  id: string;
  title: string;
  /** What its panels share, such as a field or a language. */
  subtitle?: string;
  panels: Panel[];
  /** Set if the panels are periods. */
  periodUnit?: PeriodUnit;
  trend?: Trend;
  notes: string[];
  /** The report shows it only when the reader opens it. */
  isAside?: boolean;
}

type Body = Pick<Section, 'panels'> & Partial<Section>;

class SectionMaker {
  private readonly shown: Presentation;
  private readonly calendar: Calendar;

  constructor(
    private readonly ranking: Ranking,
    private readonly request: ValidRequest,
    private readonly drawsTrends: boolean,
  ) {
    this.shown = presentationOf(ranking, request);
    this.calendar = new Calendar(request.timezone);
  }

  sections(): Section[] {
    const { ranking } = this;
    const { name, title, periodUnit, groupColumns } = ranking;
    const { unit, about, caveats } = this.shown;
    const listsRises = ranking.shown.chart === 'rises';
    const families = familiesOf(
      listsRises ? { ...ranking, groupColumns: groupColumns.filter((column) => column !== 'period') } : ranking,
    );
    const bodyOf = (family: Family): Body => {
      if (!periodUnit) return this.plain(family);
      return listsRises ? this.rises(family, periodUnit) : this.periodic(family, periodUnit);
    };
    return families.map((family, index) => ({
      id: index === 0 ? name : `${name}-${index + 1}`,
      ...{ title, subtitle: family.title, unit, caveats, notes: about ? [about] : [], isAside: ranking.shown.isAside },
      ...bodyOf(family),
    }));
  }

  /** A panel for each group. */
  private plain({ groups }: Family): Body {
    const days = neighbourColumn(this.ranking) === 'day' && this.hasTrend ? groups : [];
    const moments = days.map(({ value, rows }) => ({ timeMs: Date.parse(value), bars: rows.map(this.shown.barOf) }));
    return { panels: this.panels(groups, (rows) => this.content(rows)), trend: dailyTrend(moments) };
  }

  /** One list for all periods: each label where it rose most. */
  private rises({ groups }: Family, unit: PeriodUnit): Body {
    const { calendar, shown } = this;
    const periods = calendar.periods(unit);
    const barOf = (row: Row) => {
      const bar = shown.barOf(row);
      const when = calendar.name(calendar.startOf(String(row.period), periods), unit);
      const rise = `${formatCount(Number(row.before))} to ${formatCount(bar.count)} ${shown.unit}`;
      return { ...bar, ...scored(row), detail: `${rise}, ${when}` };
    };
    const panels = this.panels(groups, (rows) => {
      const best = new Map<string, Row>();
      for (const row of rows.toSorted((a, b) => Number(b.score) - Number(a.score))) {
        const { label } = shown.barOf(row);
        if (!best.has(label)) best.set(label, row);
      }
      return { bars: [...best.values()].slice(0, this.ranking.top).map(barOf) };
    });
    return { panels, unit: 'score' };
  }

  /** A panel for each period. */
  private periodic({ groups }: Family, unit: PeriodUnit): Body {
    const { calendar, shown } = this;
    const periods = calendar.periods(unit);
    const timed = groups.map(({ value, rows }) => ({ timeMs: calendar.startOf(value, periods), rows }));
    const moments = timed.flatMap(({ timeMs, rows }) =>
      timeMs === undefined || !this.hasTrend ? [] : [{ timeMs, bars: rows.map(shown.barOf) }],
    );
    return {
      periodUnit: unit,
      panels: timed.map(({ timeMs, rows }) => ({ title: calendar.name(timeMs, unit), ...this.content(rows) })),
      trend: periodTrend(moments, unit, calendar, this.ranking.top),
    };
  }

  /** A key that is not typical of a period has no row there, however often it occurs. */
  private get hasTrend(): boolean {
    return this.drawsTrends && !this.shown.quoteOf && !this.ranking.comparedColumn;
  }

  private content(rows: readonly Row[]): Panel {
    const { quoteOf, barOf } = this.shown;
    return quoteOf ? { quotes: rows.map(quoteOf) } : { bars: rows.map(barOf) };
  }

  private panels(groups: readonly Group[], content: (rows: readonly Row[]) => Panel): Panel[] {
    const { groupColumn, groupColumns, isOfPosts } = this.ranking;
    // A language that was asked for keeps its panel when it has no rows.
    const areLanguages = groupColumn === 'language' && isOfPosts && !groupColumns.includes('group');
    const asked = (areLanguages && this.request.languages) || [];
    const byValue = new Map<string, Omit<Group, 'value'>>([
      ...asked.map((code) => [code, { title: valueTitle('language', code), rows: [] as Row[] }] as const),
      ...groups.map((group) => [group.value, group] as const),
    ]);
    return [...byValue.values()].map(({ title, rows }) => ({ title, ...content(rows) }));
  }
}

/** How any ranking is shown that is not a chart over time. */
export function sectionsOf(ranking: Ranking, request: ValidRequest, { drawsTrends = false } = {}): Section[] {
  return new SectionMaker(ranking, request, drawsTrends).sections();
}
