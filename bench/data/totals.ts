import { existsSync, renameSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { folderStorage } from '../../shared/storage/folder.ts';
import { localTotalsStore } from '../../shared/stream/local/totals-store.ts';
import { compact } from '../../shared/stream/totals/compact.ts';
import type { TotalsStore } from '../../shared/stream/totals/store.ts';
import { Totals } from '../../shared/stream/totals/totals.ts';
import { blueskyPost } from './bluesky.ts';

/**
 * Where each layer ends, as a share of the accounts. Each layer is only just large enough to stay apart from the newer
 * ones, so the next compaction is of the dearest kind: it rewrites all the totals.
 */
const LAYER_ENDS = [0.669, 0.8905, 1];
const ACCOUNTS_AT_ONCE = 20_000;

function* encodedAccounts(from: number, to: number): Generator<Buffer> {
  for (let first = from; first < to; first += ACCOUNTS_AT_ONCE) {
    const totals = new Totals();
    for (let account = first; account < Math.min(to, first + ACCOUNTS_AT_ONCE); account++)
      totals.addPost({ ...blueskyPost(account, account, 0), hashtags: [] });
    yield totals.encode();
  }
}

/** The totals of a stream in which this many accounts have posted once. They are made once, in the ignored .cache. */
export async function earlierTotals(accounts: number): Promise<TotalsStore> {
  const folder = resolve('.cache/data', `${accounts}-accounts`);
  if (!existsSync(folder)) {
    console.error(`Writing ${folder}…`);
    const draft = `${folder}.tmp`;
    rmSync(draft, { recursive: true, force: true });
    const store = localTotalsStore(folderStorage, draft, () => 0);
    const ends = LAYER_ENDS.map((share) => Math.round(share * accounts));
    for (const [layer, end] of ends.entries())
      await compact(store, await store.readHead(), { extra: encodedAccounts(ends[layer - 1] ?? 0, end) });
    renameSync(draft, folder);
  }
  return localTotalsStore(folderStorage, folder, () => 0);
}
