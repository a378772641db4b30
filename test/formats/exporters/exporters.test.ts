import { describe, expect, it } from 'vitest';
import { EXPORTERS } from '../../../shared/formats/exporters/registry.ts';
import { CHAT_SAMPLES } from './chat-samples.ts';
import { OTHER_SAMPLES } from './other-samples.ts';
import { readExport } from './reading.ts';
import { apifyCsv, lines, WAYS_OF_SAVING } from './saving.ts';
import { TWITTER_SAMPLES } from './twitter-samples.ts';

const SAMPLES = [...TWITTER_SAMPLES, ...OTHER_SAMPLES, ...CHAT_SAMPLES];

describe.each(SAMPLES)('%s %s', (exporter, _, records, posts) => {
  const ways = exporter.startsWith('Apify') ? [...WAYS_OF_SAVING, ['its own CSV', 'a.csv', apifyCsv]] : WAYS_OF_SAVING;

  it.each(ways)('is read from %s', async (_, name, save) => {
    const found = await readExport(name, save(records));
    expect(found).toMatchObject({ posts, exporters: [exporter], skips: [], passedOver: [] });
    expect(found.warnings.filter((warning) => !warning.endsWith('which were decoded'))).toEqual([]);
  });

  it('is read again from what --keep-original writes', async () => {
    for (const [, name, save] of ways) {
      const { originals } = await readExport(name, save(records));
      expect((await readExport('a.jsonl', originals.join('\n'))).posts).toMatchObject(posts);
    }
  });
});

it('has a sample of every exporter', () => {
  const sampled = new Set([...SAMPLES.map(([name]) => name), 'Tallybird export']);
  expect(EXPORTERS.map(({ name }) => name).filter((name) => !sampled.has(name))).toEqual([]);
});

it('reads each record of a mixed file by its own keys', async () => {
  // twarc-csv's escapes are judged for a whole column, which a mixed file does not have.
  const mixed = SAMPLES.filter(([exporter]) => exporter !== 'twarc-csv');
  const { posts } = await readExport('a.jsonl', lines(mixed.flatMap(([, , records]) => records)));
  expect(posts).toMatchObject(mixed.flatMap(([, , , posts]) => posts));
});
