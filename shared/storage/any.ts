import { once } from '../once.ts';
import { folderStorage } from './folder.ts';
import { isS3 } from './location.ts';
import type { Storage } from './storage.ts';

/** Imported on demand, so that a local run never loads the AWS SDK. */
const s3 = once(() => import('./s3.ts').then(({ S3Storage }) => new S3Storage()));

function storageFor(location: string): Storage | Promise<Storage> {
  return isS3(location) ? s3() : folderStorage;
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
