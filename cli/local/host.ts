import type { Host } from '../../shared/batch/types.ts';
import { anyStorage } from '../../shared/storage/any.ts';
import { MIB } from '../../shared/text/quantities.ts';

/** Per thread. A thread's peak memory is about twice this. */
const TALLY_BUDGET_BYTES = 96 * MIB;

export function localHost(onProgress?: Host['onProgress']): Host {
  return { storage: anyStorage, tallyBudgetBytes: TALLY_BUDGET_BYTES, handsOverPlan: true, onProgress };
}
