/** SQLite's big-endian base-128 integers, for values from 0 to 2^53. */

export function varintLength(value: number): number {
  if (value < 0x80) return 1;
  if (value < 0x4000) return 2;
  if (value < 0x200000) return 3;
  if (value < 0x10000000) return 4;
  return value < 2 ** 35 ? 5 : value < 2 ** 42 ? 6 : value < 2 ** 49 ? 7 : 8;
}

/** Returns the position after the value. */
export function writeVarint(view: DataView, at: number, value: number): number {
  if (value >= 0x80) return writeLongVarint(view, at, value);
  view.setUint8(at, value);
  return at + 1;
}

function writeLongVarint(view: DataView, at: number, value: number): number {
  const end = at + varintLength(value);
  // Bitwise operators see the low 32 bits of any safe integer, which is all that four digits need.
  let digits = value & 0xfffffff;
  view.setUint8(end - 1, digits & 0x7f);
  for (let i = end - 2; i >= at; i--) {
    digits = i === end - 5 ? Math.floor(value / 0x10000000) : digits >> 7;
    view.setUint8(i, digits | 0x80);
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
