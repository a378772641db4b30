import { parseLanguages } from '../../shared/stream/selection.ts';
import type { StoredStream } from '../../shared/stream/stored.ts';
import type { TotalKind } from '../../shared/stream/totals/keys.ts';
import type { TotalRow } from '../../shared/stream/totals/top.ts';
import { STREAM_FORMAT_VERSION } from '../../shared/stream/version.ts';
import { ALL_LANGUAGES, languageName } from '../../shared/text/language.ts';
import { safeJson } from '../../shared/text/safe-json.ts';
import { interruptSignal } from '../interrupt.ts';
import { renderTable } from '../terminal/ranking-table.ts';
import { print } from '../terminal/text.ts';
import { scrollingDisplay } from './display.ts';
import type { TopFlags } from './flags.ts';
import { languageNamer } from './language-map.ts';
import { renderCounts } from './render.ts';
import { showStored, startPage, wantsPage } from './serve.ts';
import { openStored } from './stored.ts';

const TABLES = {
  hashtags: { title: 'Hashtags', columns: ['hashtag', 'count', 'latestPostIds'] },
  users: { title: 'Most active users', columns: ['userId', 'handle', 'count'] },
};

function renderTotals(kind: TotalKind, languages: readonly string[] | undefined, rows: readonly TotalRow[]): string {
  const { title, columns } = TABLES[kind];
  const tables = (languages ?? [ALL_LANGUAGES]).map((language) =>
    renderTable(
      languages ? `${title}: ${languageName(language)}` : title,
      columns,
      rows.filter((row) => row.language === language),
    ),
  );
  return `${tables.join('\n')}\n`;
}

async function printTotals(stored: StoredStream, kind: TotalKind, { lang, top, json }: TopFlags): Promise<void> {
  const languages = parseLanguages(lang);
  const rows = await stored.totals(kind, languages, top);
  const { posts, late, setAside } = await stored.counters();
  const stats = { posts, late, setAside };
  if (json) await print(`${safeJson({ version: STREAM_FORMAT_VERSION, stats, results: { [kind]: rows } })}\n`);
  else await print(`${renderTotals(kind, languages, rows)}Of ${renderCounts(stats)}`);
}

/** The `top` command, once its flags are checked. */
export async function runTop(kind: TotalKind | 'windows', flags: TopFlags): Promise<void> {
  const stored = await openStored(flags.state ? { state: flags.state } : { stack: flags.stack });
  if (kind !== 'windows') return printTotals(stored, kind, flags);
  const named = await languageNamer(flags.languageMap);
  if (wantsPage(flags)) {
    const signal = interruptSignal();
    const page = await startPage(flags.port, stored.facts);
    return showStored(page, stored, named, signal).finally(page.close);
  }
  const windows = await stored.windows(flags.last, flags.top);
  const display = scrollingDisplay(Boolean(flags.json));
  for (const window of windows) await display.show(named(window));
  if (windows.length > 0) return;
  const counts = await stored.counters();
  process.stderr.write(`No window has closed yet.\n${counts.late > 0 ? `Of ${renderCounts(counts)}` : ''}`);
}
