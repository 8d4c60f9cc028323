import type { Fields, FieldValue } from './record.ts';

/** The number written in `count` digits from `at`, else NaN. */
export function digitsAt(text: string, at: number, count: number): number {
  let value = 0;
  for (const end = at + count; at < end; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (!(digit >= 0 && digit <= 9)) return NaN;
    value = value * 10 + digit;
  }
  return value;
}

const NAME_SLOTS = 1024;
const names: string[] = new Array<string>(NAME_SLOTS).fill('');

/**
 * A slice that is one of a few recurring names, such as a host or a program. The same string comes
 * back each time, so it keeps no chunk alive and is quick to compare and to look up.
 */
export function nameAt(text: string, start: number, end: number): string {
  const length = end - start;
  if (length <= 0) return '';
  const ends = text.charCodeAt(start) * 131 + text.charCodeAt(end - 1) * 17;
  const slot = (ends + text.charCodeAt(start + (length >> 1)) * 7 + length * 61) & (NAME_SLOTS - 1);
  const known = names[slot]!;
  const name = text.slice(start, end);
  if (known === name) return known;
  // Engines keep one shared copy of each property key.
  return (names[slot] = Object.keys({ [name]: 0 })[0]!);
}

/** A number where the text is exactly how that number is written, so `007` and long ids stay text. */
export function typedValue(text: string): string | number {
  const first = text.charCodeAt(0);
  if (text.length > 16 || !((first >= 48 && first <= 57) || first === 45)) return text;
  const number = Number(text);
  if (String(number) === text && Number.isFinite(number)) return number;
  return text.length < 16 && /^-?(?:0|[1-9]\d*)\.\d+$/.test(text) ? number : text;
}

/** Sets a field whose name comes from a log, and so may be `__proto__`. */
export function setField(fields: Fields, name: string, value: FieldValue): void {
  if (name !== '__proto__') fields[name] = value;
  else Object.defineProperty(fields, name, { value, enumerable: true, writable: true, configurable: true });
}

/** As `setField`, but a repeated name gives a list of its values. */
export function addField(fields: Fields, name: string, value: FieldValue): void {
  const earlier = Object.hasOwn(fields, name) ? fields[name] : undefined;
  if (Array.isArray(earlier)) earlier.push(value);
  else setField(fields, name, earlier === undefined || earlier === value ? value : [earlier, value]);
}

/** The fields that have a value. */
export function presentFields(values: Record<string, FieldValue | undefined>): Fields {
  const fields: Fields = {};
  for (const name in values) if (values[name] !== undefined) fields[name] = values[name];
  return fields;
}

/** An IPv4 address without the IPv6 form or the port that some servers give it, so that a search finds it. */
export function plainAddress(text: string): string {
  if (!text.includes(':')) return text;
  return /^(?:::ffff:)?(\d+\.\d+\.\d+\.\d+)(?::\d+)?$/i.exec(text)?.[1] ?? text;
}
