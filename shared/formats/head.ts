import type { Head } from './format.ts';

/** The head's whole lines that are not blank, without their line ends. A lone cut line is given too. */
export function linesOf({ text, isWhole }: Head): string[] {
  const lines = text.split('\n');
  if (!isWhole && lines.slice(0, -1).some((line) => line.trim() !== '')) lines.pop();
  return lines.map((line) => line.replace(/(?<!\r)\r+$/, '')).filter((line) => line.trim() !== '');
}

/** The lower-cased extension of a file's name, past those of compression: `csv` for `a.CSV.gz`. */
export function extensionOf(name: string): string {
  return /\.([a-z\d]+)$/.exec(name.toLowerCase().replace(/(?:\.(?:gz|bz2|zst|xz))+$/, ''))?.[1] ?? '';
}
