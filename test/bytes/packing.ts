import { crc32, deflateRawSync } from 'node:zlib';
import { pack } from 'tar-stream';

function words(...values) {
  return Buffer.from(new Uint32Array(values).buffer);
}

export function zip(files, { isStored = false, isStreamed = false, flags = 0, method = isStored ? 0 : 8 } = {}) {
  const index = [];
  let offset = 0;
  const entries = Object.entries(files).map(([name, content]) => {
    const bytes = Buffer.from(content);
    const data = isStored ? bytes : deflateRawSync(bytes);
    const sizes = words(crc32(bytes), data.length, bytes.length);
    const header = Buffer.alloc(30);
    header.write('PK\x03\x04');
    header.writeUInt16LE(flags | (isStreamed ? 8 : 0), 6);
    header.writeUInt16LE(method, 8);
    if (!isStreamed) sizes.copy(header, 14);
    header.writeUInt16LE(Buffer.byteLength(name), 26);
    index.push(words(0x02014b50, 0, 0, 0), sizes, words(Buffer.byteLength(name)), Buffer.alloc(10));
    index.push(words(offset), Buffer.from(name));
    const entry = Buffer.concat([header, Buffer.from(name), data, ...(isStreamed ? [words(0x08074b50), sizes] : [])]);
    offset += entry.length;
    return entry;
  });
  const end = words(0x06054b50, 0, 0, Buffer.concat(index).length, offset);
  return Buffer.concat([...entries, ...index, end, Buffer.alloc(2)]);
}

/** Bytes as a stored file, which counts what is read of it. */
export function inMemory(content) {
  const usage = { requests: 0, bytes: 0 };
  const bytes = async (start, end) => {
    usage.requests++;
    usage.bytes += end - start;
    return content.subarray(start, end);
  };
  return { location: 'input', size: content.length, usage, bytes };
}

export async function tar(files) {
  const archive = pack();
  for (const [name, content] of Object.entries(files))
    archive.entry({ name, type: name.endsWith('/') ? 'directory' : 'file' }, content);
  archive.finalize();
  const parts = [];
  for await (const part of archive) parts.push(part);
  return Buffer.concat(parts);
}

/** `1<TAB>first light` and `2<TAB>last ferry`, as the real tools pack them. */
export const BY_TOOL = {
  bzip2: Buffer.from(
    'QlpoOTFBWSZTWeeSxUEAAANZgAAwQAAwACPkHCAgACIg2o0NpqFMABNMulYMexBkBxOqN6TY+LuSKcKEhzyWKgg=',
    'base64',
  ),
  zstd: Buffer.from('KLUv/QRY2QAAMQlmaXJzdCBsaWdodAoyCWxhc3QgZmVycnkKtyZbIg==', 'base64'),
  pipedZip: Buffer.from(
    'UEsDBC0ACAAIANgzlF0AAAAA//////////8BABQALQEAEAAAAAAAAAAAAAAAAAAAAAAAM+RMyywqLlHIyUzPKOEy4sxJBHLSUouKKrkAUEsHCOFevbIbAAAAAAAAABsAAAAAAAAAUEsBAh4DLQAIAAgA2DOUXeFevbIbAAAAGwAAAAEAAAAAAAAAAQAAAIARAAAAAC1QSwUGAAAAAAEAAQAvAAAAZgAAAAAA',
    'base64',
  ),
  zip64: Buffer.from(
    'UEsDBC0AAAAAANgzlF3hXr2y//////////8BABQAYQEAEAAbAAAAAAAAABsAAAAAAAAAMQlmaXJzdCBsaWdodAoyCWxhc3QgZmVycnkKUEsBAh4DLQAAAAAA2DOUXeFevbIbAAAA/////wEADAAAAAAAAQAAAKSBAAAAAGEBAAgAGwAAAAAAAABQSwYGLAAAAAAAAAAeAy0AAAAAAAAAAAABAAAAAAAAAAEAAAAAAAAAOwAAAAAAAABOAAAAAAAAAFBLBgcAAAAAiQAAAAAAAAABAAAAUEsFBgAAAAABAAEAOwAAAP////8AAA==',
    'base64',
  ),
};

/** 20,000 times `1<TAB>first light`, which takes several blocks. */
export const MANY_BLOCKS = {
  bzip2: Buffer.from(
    'QlpoMTFBWSZTWf6JZzIAKdhZgAAwQAAgAAHkHAAgAJAgaBoCaqjQaZMRQJslAmEoExFAmUoE9SgT5KBMxQJlKBOooE1FAmkoE3FAn5igrJMprLWtwhmAFOwswAAYIAAQAADyDgAQAEgQNA0BNVRoNMmEoE2SgTEUCYSgTMUCexQJ9FAmUoEzFAnSUCaSgTUUCbSgT8xQVkmU1l6EP0GACyp2YAAMEAAIAAB5BwAIACQIGgaAUqjQaZMSSKbSSKYkkUxJIpmSRT2SRT6SRTMkimZJFOpJFNSSKakkU3JIp+LuSKcKEgrQTTVg',
    'base64',
  ),
  zstd: Buffer.from('KLUv/QRYtAAAcDEJZmlyc3QgbGlnaHQKAQDv/5FPJUwAAAhyAQD8/zkQAkUAAAhsAQC8xQ6EsT5Iew==', 'base64'),
};
