// AssemblyScript. Undoes the Burrows-Wheeler transform.
//
// The text is a chain of links through a table that is too large for the nearest caches, so following it from its
// start would be one long wait for memory. Here the chain is cut at every 1,024th link of the table, several
// stretches are followed side by side, and they are put in order afterwards.
import { BYTE_COUNTS, LANE_BYTES, LANE_OUTPUT, LANES, LINKS, STRETCHES, TEXT, WALKERS } from './memory';

const STRETCH_BITS = 10;
const STRETCH_MASK: u32 = (1 << STRETCH_BITS) - 1;

@unmanaged class Stretch {
  start: usize;
  end: usize;
  /** The link at which the following stretch starts. */
  next: u32;
}

/** Follows one stretch after another, and writes a byte to its lane at every step. */
@unmanaged class Walker {
  link: u32;
  lane: usize;
  stretch: usize;
}

@inline function stretchAt(link: u32): Stretch {
  return changetype<Stretch>(STRETCHES + (link >> STRETCH_BITS) * offsetof<Stretch>());
}

/** A link is a byte of the text, and above it the place of the next link. */
function makeLinks(length: u32): void {
  for (let byte: usize = 0, next = LINKS; byte < 256; byte++) {
    const count = load<u32>(byte * 4, BYTE_COUNTS);
    store<u32>(byte * 4, next, BYTE_COUNTS);
    next += count * 4;
  }
  for (let index: u32 = 0; index < length; index++) {
    const byte = <u32>load<u8>(index, TEXT);
    const link = load<u32>(byte * 4, BYTE_COUNTS);
    store<u32>(byte * 4, link + 4, BYTE_COUNTS);
    store<u32>(link, (index << 8) | byte);
  }
}

@inline function begin(walker: Walker, link: u32, step: usize): void {
  walker.link = link;
  walker.stretch = changetype<usize>(stretchAt(link));
  stretchAt(link).start = walker.lane + step;
}

function walkStretches(length: u32, phase: u32): void {
  let waiting = phase;
  let walkersEnd = WALKERS;
  for (let lane: usize = 0; lane < LANES && waiting < length; lane++, waiting += STRETCH_MASK + 1) {
    changetype<Walker>(walkersEnd).lane = LANE_OUTPUT + lane * LANE_BYTES;
    begin(changetype<Walker>(walkersEnd), waiting, 0);
    walkersEnd += offsetof<Walker>();
  }
  for (let step: usize = 0; walkersEnd > WALKERS; step++) {
    let at = walkersEnd;
    do {
      at -= offsetof<Walker>();
      const walker = changetype<Walker>(at);
      const entry = load<u32>(walker.link * 4, LINKS);
      store<u8>(walker.lane + step, entry);
      walker.link = entry >> 8;
      if (((entry >> 8) & STRETCH_MASK) != phase) continue;
      const ended = changetype<Stretch>(walker.stretch);
      ended.end = walker.lane + step + 1;
      ended.next = entry >> 8;
      if (waiting < length) begin(walker, waiting, step + 1);
      else {
        walkersEnd -= offsetof<Walker>();
        memory.copy(at, walkersEnd, offsetof<Walker>());
      }
      waiting += STRETCH_MASK + 1;
    } while (at > WALKERS);
  }
}

/** Puts the bytes of `TEXT` back in their own order, which starts at the link `origin`. */
export function unsort(length: u32, origin: u32): void {
  makeLinks(length);
  walkStretches(length, origin & STRETCH_MASK);
  // A text that repeats itself has a chain that closes early, and is gone round again.
  for (let done: usize = 0, stretch = stretchAt(origin); done < length; stretch = stretchAt(stretch.next)) {
    const count = min<usize>(stretch.end - stretch.start, length - done);
    memory.copy(TEXT + done, stretch.start, count);
    done += count;
  }
}
