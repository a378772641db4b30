import { type Command, Option } from 'commander';
import { entities, entitiesByKind, entitiesByTopic } from '../../shared/jobs/entities.ts';
import type { Job } from '../../shared/jobs/job.ts';
import { HEURISTIC_NAMES } from '../../shared/jobs/news-options.ts';

/** The ranking of entities that each choice of `--stats` prints. */
const PRINTED_ENTITIES = { kind: entitiesByKind.name, cat: entities.name, topic: entitiesByTopic.name };

import { list } from './values.ts';

/** The flags of the `topics` and `entities` jobs. */
export function addNewsFlags(command: Command): Command {
  return command
    .optionsGroup('News:')
    .option('--exclude <a,b>', 'topics: names to leave out', list)
    .option('--mentions', 'topics: count every mention, not once per article')
    .addOption(
      new Option('--heuristic <name>', 'entities: how to find names (default: names)').choices(HEURISTIC_NAMES),
    )
    .option(
      '--dictionary <file>',
      'entities: labels, categories, topics and keywords (default: the starter dictionary)',
    )
    .option('--known-only', 'entities: leave out names that the dictionary does not have')
    .addOption(
      new Option('--stats <grouping>', 'entities: print by kind, category or topic (default: kind)').choices(
        Object.keys(PRINTED_ENTITIES),
      ),
    );
}

/** Which of the jobs that ran get a printed table. */
export function printedJobs(command: Command): (job: Pick<Job, 'name'>) => boolean {
  const { stats = 'kind' } = command.opts<{ stats?: keyof typeof PRINTED_ENTITIES }>();
  return ({ name }) => name === PRINTED_ENTITIES[stats] || !Object.values(PRINTED_ENTITIES).includes(name);
}
