import fs from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { folderStorage } from '../../shared/storage/folder.ts';
import { tempFolder } from '../support/files.ts';

// Some file systems keep no change time, and `touch` can restore a modification time, so each must do alone.
test.each(['size', 'mtimeNs', 'ctimeNs'])('a file gets a new ETag when only its %s changes', async (field) => {
  const file = join(tempFolder({ 'a.txt': 'first' }), 'a.txt');
  const before = await folderStorage.stat(file);
  const stats = fs.statSync(file, { bigint: true });
  const statSync = vi.spyOn(fs, 'statSync').mockReturnValue(stats);
  onTestFinished(() => statSync.mockRestore());
  expect((await folderStorage.stat(file)).etag).toBe(before.etag);
  stats[field] += 1n;
  expect((await folderStorage.stat(file)).etag).not.toBe(before.etag);
});
