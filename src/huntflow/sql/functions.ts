import type { Connection, SqlValue } from '../../store/connection.ts';
import { typeCodeOf } from '../../store/schema.ts';
import type { Store } from '../../store/store.ts';
import type { Value } from '../output.ts';
import { instantOf, isoTime } from '../time.ts';
import type { Test } from './fragment.ts';
import { dig, fromSql, numberOf, scalarsOf, toSql } from './values.ts';

/** The tests of the queries that are running, by handle. Queries are synchronous, so this is a stack. */
export const runningTests: Test[] = [];

const SORTABLE_TIME = /^\d{4}-[\dT:.-]{21}Z\t/;

/** Entity ids, alone or in a list, as STIX ids. */
export function withStixIds(store: Store, value: Value): Value {
  if (Array.isArray(value)) return value.map((item) => withStixIds(store, item));
  return typeof value === 'number' ? store.stixId(value) : value;
}

/** ISO times with unequal fractions or zones do not sort as text, so they get a prefix that does. */
function sortable(value: SqlValue): SqlValue {
  const instant = typeof value === 'string' ? instantOf(value) : undefined;
  return instant === undefined
    ? value
    : `${isoTime(instant).slice(0, -1).padEnd(26, '0')}Z\t${String(value)}`;
}

function joinKeys(value: SqlValue): string {
  const keys = scalarsOf(fromSql(value)).map((scalar) => {
    const instant = typeof scalar === 'string' ? instantOf(scalar) : undefined;
    return instant === undefined ? String(scalar) : isoTime(instant);
  });
  return JSON.stringify(keys);
}

function binOf(value: SqlValue, size: SqlValue): number | null {
  const number = numberOf(fromSql(value));
  if (number === undefined) return null;
  if (Number.isInteger(size)) return Math.floor(number / Number(size)) * Number(size);
  // In binary, 0.3 / 0.1 falls just short of 3.
  const round = (inexact: number): number => Number(inexact.toPrecision(15));
  return round(Math.floor(round(number / Number(size))) * Number(size));
}

const prepared = new WeakSet<Connection>();

/** Adds the functions that compiled statements call. Several hunts may share one store. */
export function defineFunctions(store: Store): void {
  if (prepared.has(store.sql)) return;
  prepared.add(store.sql);
  const functions: Record<string, (...args: SqlValue[]) => SqlValue | boolean> = {
    satisfies: (handle, value) => value !== null && (runningTests[Number(handle)]?.(fromSql(value)) ?? false),
    dig: (json, steps) =>
      toSql(
        dig(
          typeof json === 'string' ? (JSON.parse(json) as Value) : fromSql(json),
          JSON.parse(String(steps)) as string[],
        ),
      ),
    type_name: (id) => (typeof id === 'number' ? (store.types[typeCodeOf(id)] ?? null) : null),
    stix_ids: (ids) => toSql(withStixIds(store, fromSql(ids))),
    iso_time: (time) => (typeof time === 'number' ? isoTime(time) : time),
    instant_of: (text) => (typeof text === 'string' ? (instantOf(text) ?? null) : null),
    number_of: (value) => numberOf(fromSql(value)) ?? null,
    bin_of: binOf,
    json_of: (value) => (value === null ? null : JSON.stringify(fromSql(value))),
    list_of: (items) => (items === null ? null : toSql((JSON.parse(`[${String(items)}]`) as Value[]).flat())),
    items_of: (value) => JSON.stringify([fromSql(value) ?? []].flat()),
    join_keys: joinKeys,
    sortable,
    sortable_field: (value) => (typeof value === 'string' ? (numberOf(value) ?? sortable(value)) : value),
    unsortable: (value) => (typeof value === 'string' ? value.replace(SORTABLE_TIME, '') : value),
  };
  for (const [name, body] of Object.entries(functions)) store.sql.define(name, body);
}
