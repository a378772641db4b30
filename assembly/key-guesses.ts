// AssemblyScript. The records of a file have their keys in much the same order. So for each key the scanner remembers
// what followed its value last time, from the comma to the next value. One comparison then stands for finding,
// checking and looking up the next key, and the processor need not wait for its outcome.

/** The parent of a guess that fits nowhere. */
export const NO_PARENT = -2;

/** The text that leads to a value, and what is known of its key. */
@unmanaged
export class Guess {
  /** Only the first 48 bytes are kept, so a longer text never fits. */
  text0: v128;
  text1: v128;
  text2: v128;
  length: usize;
  parent: i32;
  field: i32;
  place: usize;
}

// A place stands for a key together with the keys that it lies under. It is the address of the guess at what follows
// its value. Two keys may come to share a place, which only spoils their guesses. Tweets alone need over a thousand.
const PLACES = 4096;
const GUESS_BYTES = 64;
const HASH_BITS = 16;
const GOLDEN: u32 = 0x9e3779b1;
export const FIRST_PLACE = memory.data(4 * PLACES * GUESS_BYTES, 64);
const PLACE_BY_HASH = memory.data(2 << HASH_BITS);
let placeCount = 1;
/** The memory of later places is untouched, and so costs nothing. */
let placesEverUsed = 1;

@inline export function guessAfter(place: usize): Guess {
  return changetype<Guess>(place);
}

/** How an object at a place starts, from its brace on. These are kept apart, so that no brace passes for a comma. */
@inline export function guessInside(place: usize): Guess {
  return changetype<Guess>(place + PLACES * GUESS_BYTES);
}

/** Where a key is optional, the guess before the last is often right. */
@inline export function swapWithFormer(guess: Guess): void {
  for (let at = changetype<usize>(guess), end = at + GUESS_BYTES; at < end; at += 16) {
    const former = v128.load(at + 2 * PLACES * GUESS_BYTES);
    v128.store(at + 2 * PLACES * GUESS_BYTES, v128.load(at));
    v128.store(at, former);
  }
}

export function placeOf(holder: usize, name: usize, end: usize): usize {
  let hash = <u32>holder;
  for (; name + 4 <= end; name += 4) hash = rotl(hash * GOLDEN, 15) ^ load<u32>(name);
  for (; name < end; name++) hash = rotl(hash * GOLDEN, 15) ^ load<u8>(name);
  return placeByHash(hash);
}

/** For the items of a tracked list, when they are scanned by themselves. */
export function placeOfList(field: i32): usize {
  return placeByHash(field);
}

/** Places are given out in the order in which their keys are met, so a record's guesses lie side by side. */
function placeByHash(hash: u32): usize {
  const slot = PLACE_BY_HASH + (((hash * GOLDEN) >> (32 - HASH_BITS)) << 1);
  if (!load<u16>(slot)) {
    if (placeCount === PLACES) forgetPlaces();
    store<u16>(slot, placeCount++);
    placesEverUsed = max(placesEverUsed, placeCount);
  }
  return FIRST_PLACE + <usize>load<u16>(slot) * GUESS_BYTES;
}

function forgetPlaces(): void {
  memory.fill(PLACE_BY_HASH, 0, 2 << HASH_BITS);
  placeCount = 1;
}

let hasGuesses = false;

export function forgetGuesses(): void {
  for (let table = 0; hasGuesses && table < 4; table++)
    memory.fill(FIRST_PLACE + table * PLACES * GUESS_BYTES, 0, placesEverUsed * GUESS_BYTES);
  hasGuesses = false;
}

/** Whether the guess is right about the text at this address. A guess that was never made has no length, and is not. */
@inline export function fits(guess: Guess, at: usize, parent: i32): bool {
  const low = i8x16.bitmask(i8x16.eq(guess.text0, v128.load(at)));
  const same = <usize>ctz(~(low | (i8x16.bitmask(i8x16.eq(guess.text1, v128.load(at, 16))) << 16)));
  if (guess.length - 1 < same) return guess.parent === parent;
  if (same < 32 || guess.parent !== parent) return false;
  return guess.length - 33 < <usize>ctz(~i8x16.bitmask(i8x16.eq(guess.text2, v128.load(at, 32))));
}

export function remember(guess: Guess, start: usize, end: usize, parent: i32, field: i32, place: usize): void {
  guess.text0 = v128.load(start);
  guess.text1 = v128.load(start, 16);
  guess.text2 = v128.load(start, 32);
  guess.length = end - start;
  guess.parent = parent;
  guess.field = field;
  guess.place = place;
  hasGuesses = true;
}
