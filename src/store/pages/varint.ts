/** SQLite's big-endian base-128 integers, for values from 0 to 2^53. */

export function varintLength(value: number): number {
  if (value < 0x80) return 1;
  if (value < 0x4000) return 2;
  if (value < 0x200000) return 3;
  if (value < 0x10000000) return 4;
  return 4 + varintLength(Math.floor(value / 0x10000000));
}

/** Returns the position after the value. */
export function writeVarint(bytes: Uint8Array, at: number, value: number): number {
  if (value < 0x80) {
    bytes[at] = value;
    return at + 1;
  }
  const end = at + varintLength(value);
  // Bitwise operators see the low 32 bits of any safe integer, which is all that a digit needs.
  bytes[end - 1] = value & 0x7f;
  let rest = Math.floor(value / 0x80);
  for (let i = end - 2; i >= at; i--) {
    bytes[i] = rest | 0x80;
    rest = rest <= 0x7fffffff ? rest >> 7 : Math.floor(rest / 0x80);
  }
  return end;
}

export class VarintReader {
  constructor(
    readonly bytes: Uint8Array,
    public at = 0,
  ) {}

  next(): number {
    let value = 0;
    for (;;) {
      const byte = this.bytes[this.at++] ?? 0;
      value = value * 0x80 + (byte & 0x7f);
      if (byte < 0x80) return value;
    }
  }
}
