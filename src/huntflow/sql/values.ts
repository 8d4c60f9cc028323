import type { SqlValue } from '../../store/connection.ts';
import { jsonBytes, parseJsonBytes } from '../../store/entity-row.ts';
import type { Value } from '../output.ts';
import type { Scalar } from '../syntax/ast.ts';

/** In SQL a list, dictionary or boolean is a BLOB of JSON text. */
export const toSql = (value: Value): SqlValue =>
  value === null || typeof value === 'string' || typeof value === 'number' ? value : jsonBytes(value);

export const fromSql = (value: SqlValue): Value =>
  value instanceof Uint8Array ? parseJsonBytes(value) : value;

export const isDictionary = (value: Value | undefined): value is Record<string, Value> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** The value itself, or all that a list or dictionary holds at any depth. */
export function scalarsOf(value: Value): Scalar[] {
  if (value === null) return [];
  return typeof value === 'object' ? Object.values(value).flatMap(scalarsOf) : [value];
}

/** The number that a value is or spells in decimal. */
export function numberOf(value: Value): number | undefined {
  if (typeof value === 'number' || typeof value === 'boolean') return Number(value);
  return typeof value === 'string' && /^-?\d{1,300}(\.\d+)?$/.test(value) ? Number(value) : undefined;
}

/** Follows keys through dictionaries, and through every element of a list. A key may hold dots. */
export function dig(value: Value, steps: readonly string[]): Value {
  if (steps.length === 0) return value;
  if (Array.isArray(value)) {
    if (/^\d+$/.test(steps[0] ?? '')) return dig(value[Number(steps[0])] ?? null, steps.slice(1));
    const found = value.flatMap((item) => dig(item, steps) ?? []);
    return found.length > 0 ? found : null;
  }
  if (!isDictionary(value)) return null;
  for (let taken = 1; taken <= steps.length; taken++) {
    const key = steps.slice(0, taken).join('.');
    const found = Object.hasOwn(value, key) ? dig(value[key] ?? null, steps.slice(taken)) : null;
    if (found !== null) return found;
  }
  return null;
}
