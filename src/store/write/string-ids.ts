import { CaseTooLargeError, LIMITS } from '../limits.ts';

const ENTRY_HEADER_BYTES = 8;
/** Stands before the two bytes of a character that does not fit in one. */
const ESCAPE = 0xff;

/**
 * A map from text to a small number, in two typed arrays. Beside a `Map` it has no cap, gives the
 * collector nothing to trace, keeps no decoded chunk alive, and costs two cache misses, not five.
 */
export class StringIds {
  size = 0;
  /** Pairs of a hash and its entry's place in `pool`; the place 0 is a free slot. */
  private slots = new Int32Array(2 * 64);
  /** Entries: the number, the key's length, the key. The key in hand waits after the last. */
  private pool = new DataView(new ArrayBuffer(4096));
  private used = 4;
  private keyEnd = 0;
  private hash = 0;
  private freeSlot = 0;
  // Logs hold attackers' text, so collisions must not be predictable. No result depends on the seed.
  private readonly seed = (Math.random() * 2 ** 32) | 0;

  /** Gives -1 for a key that is absent. */
  find(key: string): number {
    this.reserve(ENTRY_HEADER_BYTES + key.length * 3 + 4);
    const { pool, slots } = this;
    const start = this.used + ENTRY_HEADER_BYTES;
    let end = start;
    for (let i = 0; i < key.length; i++) {
      const code = key.charCodeAt(i);
      if (code < ESCAPE) pool.setUint8(end++, code);
      else {
        pool.setUint8(end, ESCAPE);
        pool.setUint16(end + 1, code);
        end += 3;
      }
    }
    // Keys are padded with zeros, so that they can be hashed and compared a word at a time.
    pool.setInt32(end, 0);
    const length = end - start;
    let hash = this.seed ^ length;
    for (let at = start; at < end; at += 4) {
      hash = Math.imul(hash ^ pool.getInt32(at, true), 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    hash = Math.imul(hash, 0x85ebca6b);
    hash ^= hash >>> 13;

    const mask = slots.length - 2;
    let slot = hash & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      const entry = slots[slot + 1]!;
      if (slots[slot] !== hash || pool.getInt32(entry + 4, true) !== length) continue;
      let at = 0;
      while (
        at < length &&
        pool.getInt32(entry + ENTRY_HEADER_BYTES + at, true) === pool.getInt32(start + at, true)
      )
        at += 4;
      if (at >= length) return pool.getInt32(entry, true);
    }
    this.keyEnd = end;
    this.hash = hash;
    this.freeSlot = slot;
    return -1;
  }

  /** Adds the key that the latest `find` missed. */
  addMissed(value: number): void {
    const { pool, used } = this;
    pool.setInt32(used, value, true);
    pool.setInt32(used + 4, this.keyEnd - used - ENTRY_HEADER_BYTES, true);
    this.slots[this.freeSlot] = this.hash;
    this.slots[this.freeSlot + 1] = used;
    this.used = (this.keyEnd + 3) & ~3;
    if (++this.size * 4 > this.slots.length) this.spread();
  }

  private reserve(byteCount: number): void {
    if (this.used + byteCount <= this.pool.byteLength) return;
    if (this.used + byteCount > LIMITS.distinctTextBytes) {
      throw new CaseTooLargeError(LIMITS.distinctTextBytes, 'bytes of distinct URLs, names or paths');
    }
    const larger = new Uint8Array(Math.min((this.used + byteCount) * 2, LIMITS.distinctTextBytes));
    larger.set(new Uint8Array(this.pool.buffer, 0, this.used));
    this.pool = new DataView(larger.buffer);
  }

  private spread(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(old.length * 2));
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = old[from]! & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from]!;
      slots[slot + 1] = old[from + 1]!;
    }
  }
}
