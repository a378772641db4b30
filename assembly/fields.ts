// AssemblyScript. The tracked fields, found by their parent and name.

export const MAX_FIELDS = 256;
/** The parent of members that are not tracked. */
export const UNTRACKED = -1;
/** So many that a key which is not tracked nearly always meets an empty one. */
const BUCKETS: u32 = 8192;

/** Per field: its parent, its name's address and length, and itself if it has children or else `UNTRACKED`. */
const FIELDS = memory.data(MAX_FIELDS * 16, 16);
const FIELD_BY_HASH = memory.data(BUCKETS);
store<i32>(FIELDS, UNTRACKED, 12);

@inline function bucketOf(parent: i32, name: usize, length: usize): u32 {
  return (((<u32>load<u8>(name) << 8) + (<u32>(parent * 64 + <i32>length) << 16) + <u32>load<u8>(name + length - 1)) * 0x9e3779b1) >> 19;
}

export function forgetFields(): void {
  memory.fill(FIELD_BY_HASH, 0, BUCKETS);
}

export function trackField(field: i32, parent: i32, name: usize, length: usize): void {
  const row = FIELDS + field * 16;
  store<i32>(row, parent);
  store<usize>(row, name, 4);
  store<usize>(row, length, 8);
  store<i32>(row, UNTRACKED, 12);
  if (parent) store<i32>(FIELDS + parent * 16, parent, 12);
  let bucket = bucketOf(parent, name, length);
  while (load<u8>(FIELD_BY_HASH + bucket)) bucket = (bucket + 1) & (BUCKETS - 1);
  store<u8>(FIELD_BY_HASH + bucket, field);
}

@inline export function parentOf(field: i32): i32 {
  return load<i32>(FIELDS + field * 16);
}

/** The parent to look up a field's own members under. Field 0 stands for a member that is not tracked. */
@inline export function asParent(field: i32): i32 {
  return load<i32>(FIELDS + field * 16, 12);
}

function probe(bucket: u32, parent: i32, name: usize, length: usize): i32 {
  for (let field = <i32>load<u8>(bucket, FIELD_BY_HASH); field; field = load<u8>(bucket, FIELD_BY_HASH)) {
    const row = FIELDS + field * 16;
    if (!((load<i32>(row) ^ parent) | <i32>(load<usize>(row, 8) ^ length))) {
      const own = load<usize>(row, 4);
      const same = <usize>ctz(~i8x16.bitmask(i8x16.eq(v128.load(own), v128.load(name))));
      if (same >= length) return field;
      if (same === 16 && memory.compare(own, name, length) === 0) return field;
    }
    bucket = (bucket + 1) & (BUCKETS - 1);
  }
  return 0;
}

/** The field, or 0. */
@inline export function findField(parent: i32, name: usize, length: usize): i32 {
  const bucket = bucketOf(parent, name, length);
  return load<u8>(bucket, FIELD_BY_HASH) ? probe(bucket, parent, name, length) : 0;
}
