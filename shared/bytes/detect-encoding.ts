import type Chardet from 'chardet';

/** The detector's names, and the supersets that Windows writes under them. */
const ENCODINGS: Record<string, string> = {
  GB18030: 'gb18030',
  Big5: 'big5',
  Shift_JIS: 'shift_jis',
  'EUC-JP': 'euc-jp',
  'EUC-KR': 'euc-kr',
  'windows-1251': 'windows-1251',
  'KOI8-R': 'koi8-r',
};
const MIN_BYTES = 30;
const MAX_BYTES = 16_384;
/** Out of 100. The detector gives 10 to text that is merely valid in an encoding. */
const MIN_CONFIDENCE = 20;
const MIN_LEAD = 10;

/** The encoding of bytes that are not UTF-8, where they clearly are Chinese, Japanese, Korean or Cyrillic. */
export function detectEncoding(head: Buffer): string | undefined {
  const text = head.toString('latin1');
  // Accented Latin letters stand alone. Ids, keys and links would only drown the evidence.
  const words = text.match(/(?:[\x80-\xff][\x40-\x7e\x80-\xff]?){2,}/g)?.filter((word) => word.length > 2) ?? [];
  const evidence = words.join(' ');
  const inRuns = evidence.match(/[\x80-\xff]/g)?.length ?? 0;
  if (inRuns < MIN_BYTES || inRuns * 2 < text.replace(/[^\x80-\xff]+/g, '').length) return undefined;
  const { analyse } = require('chardet') as typeof Chardet;
  const [best, second] = analyse(Buffer.from(evidence.slice(0, MAX_BYTES), 'latin1'));
  const isClear = best && best.confidence >= Math.max(MIN_CONFIDENCE, (second?.confidence ?? 0) + MIN_LEAD);
  return isClear ? ENCODINGS[best.name] : undefined;
}
