import { EvtxError, type ChunkBytes } from './chunk-bytes.ts';

export const VALUE_TYPES = {
  null: 0x00,
  string: 0x01,
  ansi: 0x02,
  sid: 0x13,
  binaryXml: 0x21,
  xml: 0x23,
  arrayFlag: 0x80,
} as const;

const HEX_BYTES = Array.from({ length: 256 }, (_, byte) => byte.toString(16).toUpperCase().padStart(2, '0'));
const GUID_BYTE_ORDER = [3, 2, 1, 0, -1, 5, 4, -1, 7, 6, -1, 8, 9, -1, 10, 11, 12, 13, 14, 15];
const FILETIME_EPOCH_SECONDS = 11_644_473_600;
const TICKS_PER_SECOND = 10_000_000;
const SECONDS_PER_HOUR = 3600;
const ansiDecoder = new TextDecoder('windows-1252');

function hexBytes(chunk: ChunkBytes, at: number, size: number): string {
  let text = '';
  for (let index = 0; index < size; index++) text += HEX_BYTES[chunk.u8(at + index)];
  return text;
}

function guid(chunk: ChunkBytes, at: number): string {
  let text = '{';
  for (const index of GUID_BYTE_ORDER) text += index < 0 ? '-' : HEX_BYTES[chunk.u8(at + index)];
  return text + '}';
}

function hex64(chunk: ChunkBytes, at: number): string {
  const high = chunk.u32(at + 4);
  const low = chunk.u32(at).toString(16);
  return high === 0 ? `0x${low}` : `0x${high.toString(16)}${low.padStart(8, '0')}`;
}

/** Formatting a date is slow, and neighbouring records share their hour. */
const latestHour = { hour: NaN, text: '' };

const twoDigits = (value: number): string => (value < 10 ? `0${value}` : String(value));

/** A count of 100 ns since 1601, as ISO text with all seven digits. */
export function fileTime(chunk: ChunkBytes, at: number): string {
  // Long division, 16 bits at a time, since the count does not fit a double.
  const high = chunk.u32(at + 4);
  const low = (high % TICKS_PER_SECOND) * 2 ** 16 + chunk.u16(at + 2);
  const lowest = (low % TICKS_PER_SECOND) * 2 ** 16 + chunk.u16(at);
  const seconds =
    (Math.floor(high / TICKS_PER_SECOND) * 2 ** 16 + Math.floor(low / TICKS_PER_SECOND)) * 2 ** 16 +
    Math.floor(lowest / TICKS_PER_SECOND);
  const second = seconds % SECONDS_PER_HOUR;
  if (latestHour.hour !== seconds - second) {
    latestHour.hour = seconds - second;
    latestHour.text = new Date((latestHour.hour - FILETIME_EPOCH_SECONDS) * 1000).toISOString().slice(0, -10);
  }
  const fraction = String(lowest % TICKS_PER_SECOND).padStart(7, '0');
  return `${latestHour.text}${twoDigits(Math.floor(second / 60))}:${twoDigits(second % 60)}.${fraction}Z`;
}

function systemTime(chunk: ChunkBytes, at: number): string {
  const part = (index: number, width = 2): string => String(chunk.u16(at + index * 2)).padStart(width, '0');
  // Part 2 is the day of the week.
  return `${part(0, 4)}-${part(1)}-${part(3)}T${part(4)}:${part(5)}:${part(6)}.${part(7, 3)}0000Z`;
}

const sidSize = (chunk: ChunkBytes, at: number): number => 8 + 4 * chunk.u8(at + 1);

function sid(chunk: ChunkBytes, at: number): string {
  const authority = chunk.view.getUint16(at + 2) * 2 ** 32 + chunk.view.getUint32(at + 4);
  const end = at + sidSize(chunk, at);
  let text = `S-${chunk.u8(at)}-${authority}`;
  for (let part = at + 8; part < end; part += 4) text += `-${chunk.u32(part)}`;
  return text;
}

type FixedType = readonly [
  size: number,
  read: (chunk: ChunkBytes, at: number) => string | number | bigint | boolean,
];

const HEX_32: FixedType = [4, (chunk, at) => `0x${chunk.u32(at).toString(16)}`];
const HEX_64: FixedType = [8, hex64];
const POINTER_TYPE = 0x10;

const FIXED_TYPES: Readonly<Partial<Record<number, FixedType>>> = {
  0x03: [1, (chunk, at) => chunk.view.getInt8(at)],
  0x04: [1, (chunk, at) => chunk.u8(at)],
  0x05: [2, (chunk, at) => chunk.view.getInt16(at, true)],
  0x06: [2, (chunk, at) => chunk.u16(at)],
  0x07: [4, (chunk, at) => chunk.view.getInt32(at, true)],
  0x08: [4, (chunk, at) => chunk.u32(at)],
  0x09: [8, (chunk, at) => chunk.view.getBigInt64(at, true)],
  0x0a: [8, (chunk, at) => chunk.view.getBigUint64(at, true)],
  0x0b: [4, (chunk, at) => Number(chunk.view.getFloat32(at, true).toPrecision(7))],
  0x0c: [8, (chunk, at) => chunk.view.getFloat64(at, true)],
  0x0d: [4, (chunk, at) => chunk.u32(at) !== 0],
  0x0f: [16, guid],
  0x11: [8, fileTime],
  0x12: [16, systemTime],
  0x14: HEX_32,
  0x15: HEX_64,
};

const fixedType = (type: number, size: number): FixedType | undefined =>
  type === POINTER_TYPE ? (size % 8 === 0 ? HEX_64 : HEX_32) : FIXED_TYPES[type];

function withoutTrailingNuls(text: string): string {
  let end = text.length;
  while (text[end - 1] === '\0') end--;
  return text.slice(0, end);
}

/** A value as Windows prints it. One of an unknown type or a wrong size is kept, as hex. */
export function valueText(chunk: ChunkBytes, type: number, at: number, size: number): string {
  if (size === 0 || type === VALUE_TYPES.null) return '';
  if (type === VALUE_TYPES.string || type === VALUE_TYPES.xml) return chunk.utf16(at, size >> 1);
  const fixed = fixedType(type, size);
  if (fixed?.[0] === size) return String(fixed[1](chunk, at));
  if (type === VALUE_TYPES.sid && size >= 8 && sidSize(chunk, at) <= size) return sid(chunk, at);
  if (type === VALUE_TYPES.ansi)
    return withoutTrailingNuls(ansiDecoder.decode(chunk.bytes.subarray(at, at + size)));
  return hexBytes(chunk, at, size);
}

/** The items of an array whose items have the type `type`. */
export function arrayItems(chunk: ChunkBytes, type: number, at: number, size: number): string[] {
  if (type === VALUE_TYPES.string || type === VALUE_TYPES.ansi)
    return valueText(chunk, type, at, size).split('\0');
  const items: string[] = [];
  const end = at + size;
  while (at < end) {
    const itemSize = type === VALUE_TYPES.sid ? sidSize(chunk, at) : (fixedType(type, size)?.[0] ?? size);
    if (at + itemSize > end) throw new EvtxError('an array ends inside an item');
    items.push(valueText(chunk, type, at, itemSize));
    at += itemSize;
  }
  return items;
}
