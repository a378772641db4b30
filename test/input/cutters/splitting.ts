import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runEngine } from '../../support/engine.ts';
import { tempFolder } from '../../support/files.ts';

/** Gives a function that runs on one file, and returns all that the split size must not change. */
export function runner(name, content, request = {}) {
  const folder = tempFolder({ [name]: content });
  return async (splitSize) => {
    const output = join(tempFolder(), 'out');
    const jobs = ['filter', 'hashtags', 'users'];
    try {
      const summary = await runEngine({ input: [join(folder, name)], jobs, output, splitSize, ...request });
      const { results, warnings, skipExamples, files, stats } = summary;
      const { records, skipped, splits } = stats;
      const lines = readdirSync(output, { recursive: true })
        .filter((path) => path.endsWith('.jsonl'))
        .sort()
        .map((path) => readFileSync(join(output, path), 'utf8'));
      return { splits, outcome: { results, warnings, skipExamples, files, records, skipped, lines } };
    } catch (error) {
      return { outcome: { error: error.message.replace(`${folder}/`, '') } };
    }
  };
}
