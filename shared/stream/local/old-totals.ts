import { EntryDecoder } from '../../tally/codec.ts';
import { TOTAL_KINDS } from '../totals/keys.ts';
import { type PostReference, Totals } from '../totals/totals.ts';

const KEYS_AT_ONCE = 20_000;

/** The totals as Tallybird 0.1 kept them, inside `state.json`. */
export interface OldTotals {
  /** Encoded tallies in base64. */
  hashtags: string;
  users: string;
  /** By language and hashtag, with `#` between them. */
  latest: [string, PostReference[]][];
}

/** The same totals in today's encoding, some at a time. */
export function* convertOldTotals(old: OldTotals): Generator<Buffer> {
  const latestByKey = new Map(old.latest);
  let totals = new Totals();
  for (const kind of TOTAL_KINDS) {
    for (const view = new EntryDecoder(Buffer.from(old[kind], 'base64')); view.next(); ) {
      const { key: parts, count, label } = view.decode();
      const [language = '', key = ''] = parts;
      totals.addTotal({ kind, language, key, count, label, latest: latestByKey.get(`${language}#${key}`) ?? [] });
      if (totals.tally.size < KEYS_AT_ONCE) continue;
      yield totals.encode();
      totals = new Totals();
    }
  }
  if (totals.tally.size > 0) yield totals.encode();
}
