// AssemblyScript. XXH64 with a seed of 0, whose lower half is a frame's checksum.
import { HASH } from './memory';

const PRIME_1: u64 = 0x9e3779b185ebca87;
const PRIME_2: u64 = 0xc2b2ae3d27d4eb4f;
const PRIME_3: u64 = 0x165667b19e3779f9;
const PRIME_4: u64 = 0x85ebca77c2b2ae63;
const PRIME_5: u64 = 0x27d4eb2f165667c5;
const STRIPE: usize = 32;

/** After the four sums come the length so far, and the bytes of a stripe that is not yet full. */
const LENGTH = HASH + 32;
const HELD = HASH + 64;

@inline function mix(sum: u64, word: u64): u64 {
  return rotl<u64>(sum + word * PRIME_2, 31) * PRIME_1;
}

function addStripes(start: usize, end: usize): void {
  let a = load<u64>(HASH);
  let b = load<u64>(HASH, 8);
  let c = load<u64>(HASH, 16);
  let d = load<u64>(HASH, 24);
  for (let at = start; at < end; at += STRIPE) {
    a = mix(a, load<u64>(at));
    b = mix(b, load<u64>(at, 8));
    c = mix(c, load<u64>(at, 16));
    d = mix(d, load<u64>(at, 24));
  }
  store<u64>(HASH, a);
  store<u64>(HASH, b, 8);
  store<u64>(HASH, c, 16);
  store<u64>(HASH, d, 24);
}

export function resetHash(): void {
  store<u64>(HASH, PRIME_1 + PRIME_2);
  store<u64>(HASH, PRIME_2, 8);
  store<u64>(HASH, 0, 16);
  store<u64>(HASH, 0 - PRIME_1, 24);
  store<u64>(LENGTH, 0);
}

export function addToHash(start: usize, end: usize): void {
  const held = <usize>load<u64>(LENGTH) % STRIPE;
  store<u64>(LENGTH, load<u64>(LENGTH) + (end - start));
  if (held > 0) {
    const taken = min(STRIPE - held, end - start);
    memory.copy(HELD + held, start, taken);
    if (held + taken < STRIPE) return;
    addStripes(HELD, HELD + STRIPE);
    start += taken;
  }
  const rest = (end - start) % STRIPE;
  addStripes(start, end - rest);
  memory.copy(HELD, end - rest, rest);
}

export function finishHash(): u32 {
  const length = load<u64>(LENGTH);
  let hash = PRIME_5;
  if (length >= STRIPE) {
    hash = rotl(load<u64>(HASH), 1) + rotl(load<u64>(HASH, 8), 7);
    hash += rotl(load<u64>(HASH, 16), 12) + rotl(load<u64>(HASH, 24), 18);
    for (let at = HASH; at < LENGTH; at += 8) hash = (hash ^ mix(0, load<u64>(at))) * PRIME_1 + PRIME_4;
  }
  hash += length;
  let at = HELD;
  const end = HELD + (<usize>length % STRIPE);
  for (; at + 8 <= end; at += 8) hash = rotl(hash ^ mix(0, load<u64>(at)), 27) * PRIME_1 + PRIME_4;
  for (; at + 4 <= end; at += 4) hash = rotl(hash ^ (<u64>load<u32>(at) * PRIME_1), 23) * PRIME_2 + PRIME_3;
  for (; at < end; at++) hash = rotl(hash ^ (<u64>load<u8>(at) * PRIME_5), 11) * PRIME_1;
  hash = (hash ^ (hash >> 33)) * PRIME_2;
  hash = (hash ^ (hash >> 29)) * PRIME_3;
  return <u32>(hash ^ (hash >> 32));
}
