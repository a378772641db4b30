import { capitalised, LATIN, Random, spell } from './random.ts';

const ROWS_PER_DAY = 40_000;

/** Endless GKG 2.1 rows of about 12 kB, most of it in the columns that no job reads. */
export function* gkgLines(seed: number): Generator<string> {
  const random = new Random(seed);
  const word = (rank: number) => capitalised(spell(rank, LATIN));
  const name = () => {
    const rank = random.zipf(1.18, 20);
    return `${word(rank % 5003)} ${word(Math.floor(rank / 7) + 80)}`;
  };
  const list = (least: number, most: number, make: () => string, separator = ';') =>
    random.several(least, most, make).join(separator);
  const theme = () =>
    `${random.pick(['TAX', 'WB', 'EPU', 'CRISISLEX'])}_${word(random.zipf(1.4, 9) + 6000).toUpperCase()}`;
  const place = () =>
    `4#${name()}#US#US${random.below(99)}#${(random.next() * 90).toFixed(4)}#${(random.next() * -180).toFixed(4)}#${random.below(1e6)}`;
  const withOffset = (make: () => string) => () => `${make()},${random.below(9000)}`;
  // The bulk of a row is this one column; a pool of them keeps generation quick.
  const measures = Array.from({ length: 200 }, () =>
    list(500, 1500, () => `c${random.below(40)}.${random.below(300)}:${random.zipf(2, 3) % 999}`, ','),
  );

  for (let row = 0; ; row++) {
    const stamp = new Date(Date.UTC(2020, 0, 1) + Math.floor((row / ROWS_PER_DAY) * 96) * 900_000)
      .toISOString()
      .replace(/\D/g, '')
      .slice(0, 14);
    const site = `${spell(random.zipf(1.3, 50), LATIN)}.example`;
    const names = random.several(0, 26, name);
    const columns = [
      ...[
        `${stamp}-${row}`,
        stamp,
        '1',
        site,
        `https://${site}/news/${list(4, 9, () => spell(random.below(9999), LATIN), '-')}`,
        '',
        '',
      ],
      ...[list(5, 40, theme), list(10, 70, withOffset(theme)), list(0, 6, place), list(0, 12, place)],
      ...[list(0, 6, name), list(0, 9, withOffset(name)), list(0, 6, name), list(0, 9, withOffset(name))],
      ...[
        list(7, 7, () => (random.next() * 9).toFixed(14), ','),
        '',
        random.pick(measures),
        `https://${site}/images/${row}.jpg`,
        '',
        '',
        '',
      ],
      random.chance(0.1) ? `12|40||he said "${name()}` : '',
      names.length > 0
        ? list(
            names.length,
            names.length + 8,
            withOffset(() => random.pick(names)),
          )
        : '',
      ...[
        list(
          0,
          8,
          withOffset(() => `${random.below(999)},people`),
        ),
        '',
        `<PAGE_TITLE>${list(5, 9, name, ' ')}</PAGE_TITLE>`,
      ],
    ];
    yield columns.join('\t');
  }
}
