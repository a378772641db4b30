import { formatBytes, formatCount } from '../../shared/text/quantities.ts';
import type { Progress } from '../local/run.ts';

const BAR_WIDTH = 24;
const REDRAW_MS = 100;
const CLEAR_LINE = '\r\u001b[K';

/** A bar on standard error that shows only on a terminal. */
export function progressBar(stream: NodeJS.WriteStream = process.stderr): {
  show(progress: Progress): void;
  clear(): void;
} {
  let drawnMs = Date.now();
  let isDrawn = false;
  return {
    show({ stage, done, total, unit }) {
      if (!stream.isTTY || Date.now() - drawnMs < REDRAW_MS) return;
      drawnMs = Date.now();
      isDrawn = true;
      const share = total > 0 ? done / total : 0;
      const bar = '█'.repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '░');
      const format = unit === 'bytes' ? formatBytes : formatCount;
      const line =
        total > 0 ? `${stage} ${bar} ${Math.floor(share * 100)}%  ${format(done)} of ${format(total)}` : `${stage}…`;
      stream.write(CLEAR_LINE + line.slice(0, (stream.columns || 80) - 1));
    },
    clear() {
      if (isDrawn) stream.write(CLEAR_LINE);
      isDrawn = false;
    },
  };
}
