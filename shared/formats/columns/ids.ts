export const ROUNDED_IDS = 'a spreadsheet has rounded its ids';

/** Undoes the ways of keeping an id as text (`'1`, `="1"`), and a `.0` behind digits that no float has rounded. */
export function exactId(cell: string): string {
  const [, marked, formula, whole] = /^(?:'(\d+)|="(\d+)"|(\d{1,30})\.0+)$/.exec(cell) ?? [];
  if (!whole) return marked ?? formula ?? cell;
  return Number.isSafeInteger(Number(whole)) || BigInt(Number(whole)) !== BigInt(whole) ? whole : cell;
}

/** Such as `5.7E+17`, which stands for many different ids. */
export function isRoundedId(id: string): boolean {
  return /^\d(?:[.,]\d+e\+?|e\+)\d+$|^\d{16,}\.0+$/i.test(id);
}

/** Spreadsheets keep 15 digits, and show the rest as zeros. */
export function mayHaveLostDigits(id: string): boolean {
  return /^\d{15}0{3,}$/.test(id);
}
