import { afterAll, describe, expect, test } from 'vitest';
import { folderStorage } from '../../shared/storage/folder.ts';
import { readBytes, writeBytes, writeObject } from '../../shared/storage/objects.ts';
import { S3Storage } from '../../shared/storage/s3.ts';
import { tempFolder } from '../support/files.ts';
import { startS3 } from '../support/s3.ts';

const s3 = await startS3();
afterAll(s3.stop);
let folders = 0;

async function listed(storage, folder) {
  const objects = [];
  for await (const object of storage.list(folder)) objects.push(object);
  return objects.sort((a, b) => (a.location < b.location ? -1 : 1));
}

describe.each([
  ['a folder', folderStorage, tempFolder],
  ['S3', new S3Storage(s3.client), () => `s3://bucket/case-${folders++}`],
])('%s', (_, storage, newRoot) => {
  const text = async (location, options) => String(await readBytes(storage, location, options));

  test('reads ranges that exclude their end and may pass the end of the object', async () => {
    const file = `${newRoot()}/digits`;
    await writeBytes(storage, file, '0123456789');
    expect(await text(file)).toBe('0123456789');
    expect(await text(file, { start: 2, end: 5 })).toBe('234');
    expect(await text(file, { start: 7 })).toBe('789');
    expect(await text(file, { start: 8, end: 99 })).toBe('89');
    expect(await text(file, { start: 3, end: 3 })).toBe('');
    expect(await text(file, { start: 20 })).toBe('');
  });

  test('reads an empty object', async () => {
    const file = `${newRoot()}/empty`;
    await writeBytes(storage, file, '');
    expect(await text(file)).toBe('');
  });

  test('lists a folder at every depth, and not its neighbour with a longer name', async () => {
    const root = newRoot();
    for (const name of ['a/x y+%20é', 'a/deep/z', 'a2/other']) await writeBytes(storage, `${root}/${name}`, 'abc');
    const objects = await listed(storage, `${root}/a`);
    expect(objects.map(({ location }) => location)).toEqual([`${root}/a/deep/z`, `${root}/a/x y+%20é`]);
    expect(await storage.stat(objects[1].location)).toMatchObject({ size: 3, etag: objects[1].etag });
    expect(await storage.stat(`${root}/a`)).toBeUndefined();
    expect(await listed(storage, `${root}/none`)).toEqual([]);
  });

  test('names an object that is missing or has changed', async () => {
    const file = `${newRoot()}/file`;
    await expect(text(file)).rejects.toThrow(`${file}: no such file`);
    await writeBytes(storage, file, 'first');
    const { etag } = await storage.stat(file);
    expect(await text(file, { etag })).toBe('first');
    await writeBytes(storage, file, 'second');
    await expect(text(file, { etag })).rejects.toThrow(`${file}: changed during the run`);
  });

  test('a write that fails leaves the old content', async () => {
    const root = newRoot();
    await writeBytes(storage, `${root}/file`, 'old');
    const failing = writeObject(storage, `${root}/file`, async (writer) => {
      await writer.write('half');
      throw new Error('stopped');
    });
    await expect(failing).rejects.toThrow('stopped');
    expect(await text(`${root}/file`)).toBe('old');
    expect(await listed(storage, root)).toHaveLength(1);
  });

  test('writes a large object from a buffer that the caller reuses, with copied ranges between', async () => {
    const root = newRoot();
    await writeBytes(storage, `${root}/source`, 'abcdef');
    const block = Buffer.alloc(3 * 2 ** 20);
    const expected = [];
    await writeObject(storage, `${root}/large`, async (writer) => {
      for (let index = 0; index < 4; index++) {
        await writer.write(block.fill(index));
        await writer.copy({ location: `${root}/source`, start: index, end: index + 2 });
        expected.push(Buffer.from(block), Buffer.from('abcdef'.slice(index, index + 2)));
      }
    });
    expect((await readBytes(storage, `${root}/large`)).equals(Buffer.concat(expected))).toBe(true);
  });

  test('removes an object, twice too', async () => {
    const file = `${newRoot()}/file`;
    await writeBytes(storage, file, 'x');
    await storage.remove(file);
    await storage.remove(file);
    expect(await storage.stat(file)).toBeUndefined();
  });
});
