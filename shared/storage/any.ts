import { folderStorage } from './folder.ts';
import { isS3 } from './location.ts';
import type { Storage } from './storage.ts';

let s3: Promise<Storage> | undefined;

function storageFor(location: string): Storage | Promise<Storage> {
  if (!isS3(location)) return folderStorage;
  // Imported on demand, so that a local run never loads the AWS SDK.
  s3 ??= import('./s3.ts').then(({ S3Storage }) => new S3Storage());
  return s3;
}

/** Local files and S3, told apart by each location's spelling. */
export const anyStorage: Storage = {
  async *list(folder) {
    yield* (await storageFor(folder)).list(folder);
  },
  async *read(location, options) {
    yield* (await storageFor(location)).read(location, options);
  },
  stat: async (location) => (await storageFor(location)).stat(location),
  create: async (location) => (await storageFor(location)).create(location),
  createIfAbsent: async (location, content) => (await storageFor(location)).createIfAbsent(location, content),
  remove: async (location) => (await storageFor(location)).remove(location),
  foreignRegion: async (location) => (await storageFor(location)).foreignRegion?.(location),
  link: async (from, to) => (await (await storageFor(from)).link?.(from, to)) ?? false,
};
