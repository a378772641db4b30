// Messages quote the input and name local folders, and neither belongs in results that are going to be shared.
import { dirname } from 'node:path';
import type { FileStats, ReadStats } from '../../input/stats.ts';
import { optionFilesOf, type ValidRequest } from '../../request.ts';
import { baseName, isS3 } from '../../storage/location.ts';

/** A cell may hold quotation marks itself, so all goes from the first to the last. */
export function withoutQuotes(message: string): string {
  return message.replace(/".*"/s, '"…"');
}

/** A row can be mistaken for a header, so the names of columns may be cells too. They are quoted as in JSON. */
function withoutColumnNames<File extends FileStats>(file: File): File {
  return { ...file, guesses: file.guesses?.map((guess) => guess.replace(/"(?:[^"\\]|\\.)*"/g, '"…"')) };
}

/** What a mapper saw of a file, without what its messages quote. */
export function withoutCells(stats: ReadStats): ReadStats {
  const { warnings, examples, files, partFiles, unused } = stats;
  return {
    ...stats,
    warnings: warnings.map(withoutQuotes),
    examples: examples.map((example) => ({ ...example, reason: withoutQuotes(example.reason) })),
    files: files.map(withoutColumnNames),
    partFiles: partFiles.map((file) => ({
      ...withoutColumnNames(file),
      whyUnknown: file.whyUnknown && withoutQuotes(file.whyUnknown),
    })),
    unused: { ...unused, first: unused.first && withoutQuotes(unused.first) },
  };
}

/** The folders above the local inputs, the outputs and the files of options, the longest first. */
function foldersOf(request: ValidRequest): string[] {
  const locations = [
    ...request.input,
    ...optionFilesOf(request).map(([, location]) => location),
    request.output ?? '',
    request.tables ?? '',
  ];
  const folders = locations
    .filter((location) => !isS3(location))
    // A pattern's files lie below its last plain folder.
    .flatMap((location) => [dirname(location), dirname(location.replace(/[*?[{].*/s, '*'))])
    .filter((folder) => folder.length > 1);
  return [...new Set(folders)].map((folder) => `${folder}/`).sort((a, b) => b.length - a.length);
}

/** A copy of a summary's head, in which each local file is named from its input on. */
export function withoutFolders<Head extends { request: ValidRequest }>(head: Head): Head {
  const { request } = head;
  const folders = foldersOf(request);
  const shortened = (text: string) => folders.reduce((rest, folder) => rest.replaceAll(folder, ''), text);
  const shown = { ...head, request: { ...request, pseudonymise: baseName(request.pseudonymise ?? '') } };
  return JSON.parse(JSON.stringify(shown), (_key, value) => (typeof value === 'string' ? shortened(value) : value));
}
