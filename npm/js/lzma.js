// Unpacks the wasm. LZMA makes it a fifth smaller than gzip, which is all that every browser can unpack.
//
// It reads what `xz --format=raw --lzma1=lc=3,lp=0,pb=0` writes, and only ever the package's own payload.
// The stream is a list of literal bytes, and of matches that copy earlier output. Each bit of those is
// range-coded, with a probability that is learnt from the bits before it in the same context.

const CONTEXT_BITS = 3;
const PROBABILITY_BITS = 11;
const CERTAIN = 1 << PROBABILITY_BITS;
const LEARNING_SHIFT = 5;
const SHORTEST_MATCH = 2;
/** A state sums up the last few items. In those below this one, the very last was a literal. */
const AFTER_MATCH = 7;
const STATES = 12;
/** From this slot up, only the last four bits of a distance have probabilities. */
const FIRST_FAR_SLOT = 14;

/** @param {number} count */
const evenOdds = (count) => new Uint16Array(count).fill(CERTAIN / 2);

/** @param {ArrayLike<number>} list @param {number} index */
const at = (list, index) => list[index] ?? 0;

class RangeDecoder {
  #input;
  /** The first byte is always zero. */
  #next = 1;
  #range = 2 ** 32 - 1;
  #code = 0;

  /** @param {Uint8Array} input */
  constructor(input) {
    this.#input = input;
    for (let count = 0; count < 4; count++) this.#shift();
  }

  /** @param {Uint16Array} odds @param {number} index */
  bit(odds, index) {
    const ofZero = at(odds, index);
    const bound = (this.#range >>> PROBABILITY_BITS) * ofZero;
    const bit = this.#split(bound, this.#range - bound);
    odds[index] = bit ? ofZero - (ofZero >> LEARNING_SHIFT) : ofZero + ((CERTAIN - ofZero) >> LEARNING_SHIFT);
    return bit;
  }

  /** A number whose bits are as often 0 as 1. @param {number} bits */
  plain(bits) {
    let value = 0;
    for (let count = 0; count < bits; count++) value = 2 * value + this.#split(this.#range >>> 1, this.#range >>> 1);
    return value;
  }

  /** A number from its highest bit down, each in the context of those before. @param {Uint16Array} odds @param {number} base @param {number} bits */
  tree(odds, base, bits) {
    let node = 1;
    while (node < 1 << bits) node = 2 * node + this.bit(odds, base + node);
    return node - (1 << bits);
  }

  /** The same, from the lowest bit up. @param {Uint16Array} odds @param {number} base @param {number} bits */
  reversedTree(odds, base, bits) {
    const mirrored = this.tree(odds, base, bits);
    let value = 0;
    for (let place = 0; place < bits; place++) value = 2 * value + ((mirrored >> place) & 1);
    return value;
  }

  /** Narrows the range to the part that holds the code. @param {number} forZero @param {number} forOne */
  #split(forZero, forOne) {
    const bit = this.#code < forZero ? 0 : 1;
    if (bit) this.#code -= forZero;
    this.#range = bit ? forOne : forZero;
    if (this.#range < 2 ** 24) {
      this.#range *= 256;
      this.#shift();
    }
    return bit;
  }

  #shift() {
    this.#code = this.#code * 256 + at(this.#input, this.#next++);
  }
}

/** After a match, the byte that it would have copied next is context for as long as the bits agree.
 * @param {RangeDecoder} coder @param {Uint16Array} odds @param {number} previous @param {number} [expected] */
function literal(coder, odds, previous, expected) {
  const base = 0x300 * (previous >> (8 - CONTEXT_BITS));
  let node = 1;
  for (let place = 7; expected !== undefined && place >= 0; place--) {
    const guess = (expected >> place) & 1;
    node = 2 * node + coder.bit(odds, base + 0x100 * (1 + guess) + node);
    if ((node & 1) !== guess) break;
  }
  while (node < 0x100) node = 2 * node + coder.bit(odds, base + node);
  return node - 0x100;
}

/** @param {RangeDecoder} coder @returns {() => number} */
function lengths(coder) {
  const [choice, short, medium, long] = [evenOdds(2), evenOdds(8), evenOdds(8), evenOdds(256)];
  return () => {
    if (!coder.bit(choice, 0)) return SHORTEST_MATCH + coder.tree(short, 0, 3);
    if (!coder.bit(choice, 1)) return SHORTEST_MATCH + 8 + coder.tree(medium, 0, 3);
    return SHORTEST_MATCH + 16 + coder.tree(long, 0, 8);
  };
}

/** A distance, less one. Its slot gives its size and its two highest bits. @param {RangeDecoder} coder @returns {(length: number) => number} */
function distances(coder) {
  const [slots, near, far] = [evenOdds(4 * 64), evenOdds(128), evenOdds(16)];
  return (length) => {
    const slot = coder.tree(slots, 64 * Math.min(length - SHORTEST_MATCH, 3), 6);
    if (slot < 4) return slot;
    const bits = (slot >> 1) - 1;
    const least = (2 + (slot & 1)) << bits;
    if (slot < FIRST_FAR_SLOT) return least + coder.reversedTree(near, least - slot, bits);
    return least + 16 * coder.plain(bits - 4) + coder.reversedTree(far, 0, 4);
  };
}

/** @param {Uint8Array} packed @param {number} size the number of bytes that it unpacks to */
export function unpack(packed, size) {
  const [coder, out] = [new RangeDecoder(packed), new Uint8Array(size)];
  const [isMatch, isRepeat, isLong] = [evenOdds(STATES), evenOdds(STATES), evenOdds(STATES)];
  const [isOlder, literals] = [evenOdds(3 * STATES), evenOdds(0x300 << CONTEXT_BITS)];
  const [newLength, repeatLength, newDistance] = [lengths(coder), lengths(coder), distances(coder)];
  /** The distances of the last four matches, the latest first. */
  const recent = new Uint32Array(4);
  let [state, end] = [0, 0];
  while (end < size) {
    const followsMatch = state >= AFTER_MATCH;
    if (!coder.bit(isMatch, state)) {
      const expected = followsMatch ? at(out, end - at(recent, 0) - 1) : undefined;
      out[end] = literal(coder, literals, end > 0 ? at(out, end - 1) : 0, expected);
      end += 1;
      state = state < 10 ? Math.max(state - 3, 0) : state - 6;
      continue;
    }
    let [age, length, distance] = [0, 0, 0];
    if (coder.bit(isRepeat, state)) {
      while (age < 3 && coder.bit(isOlder, age * STATES + state)) age += 1;
      length = age > 0 || coder.bit(isLong, state) ? repeatLength() : 1;
      distance = at(recent, age);
      state = followsMatch ? 11 : length > 1 ? 8 : 9;
    } else {
      age = 3;
      length = newLength();
      distance = newDistance(length);
      state = followsMatch ? 10 : 7;
    }
    for (; age > 0; age--) recent[age] = at(recent, age - 1);
    recent[0] = distance;
    for (; length > 0; length--, end++) out[end] = at(out, end - distance - 1);
  }
  return out;
}
