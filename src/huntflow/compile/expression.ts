import type { SqlValue } from '../../store/connection.ts';
import type { Store } from '../../store/store.ts';
import type { Value } from '../output.ts';
import { NULL, sql, type Sql } from '../sql/fragment.ts';
import { withStixIds } from '../sql/functions.ts';
import { fromSql } from '../sql/values.ts';
import { isoTime } from '../time.ts';

/**
 * What a number in a value stands for: itself, epoch milliseconds, or an entity of the store.
 * A `field` is plain, but comes from a log, where a number is often written as text.
 */
export type Kind = 'plain' | 'field' | 'time' | 'id';

export interface Expression {
  sql: Sql;
  kind: Kind;
  /** It only reads a column, so a query may repeat it. */
  isCheap: boolean;
}

export const MISSING: Expression = { sql: NULL, kind: 'plain', isCheap: true };

/** The value as the user sees it. */
export function shown({ sql: value, kind }: Expression): Sql {
  if (kind === 'time') return sql`iso_time(${value})`;
  return kind === 'id' ? sql`stix_ids(${value})` : value;
}

export const shownKind = (kind: Kind): Kind => (kind === 'field' ? kind : 'plain');

export function decode(store: Store, value: SqlValue, kind: Kind): Value {
  if (kind === 'time' && typeof value === 'number') return isoTime(value);
  return kind === 'id' ? withStixIds(store, fromSql(value)) : fromSql(value);
}

/** Orders times as instants. `unsortable` gives the value back. */
export function sortKey(expression: Expression): Sql {
  const { sql: value, kind, isCheap } = expression;
  if (kind === 'id') return shown(expression);
  if (kind === 'time') return value;
  if (kind === 'field') return sql`sortable_field(${value})`;
  if (!isCheap) return sql`sortable(${value})`;
  return sql`iif(${value} GLOB '[0-9][0-9][0-9][0-9]-*', sortable(${value}), ${value})`;
}

/** NULL for what is not a number. In SQLite every number is less than any text. */
export function asNumber({ sql: value, isCheap }: Expression): Sql {
  if (!isCheap) return sql`number_of(${value})`;
  return sql`CASE WHEN ${value} < '' THEN ${value} WHEN ${value} NOT NULL THEN number_of(${value}) END`;
}

export function asInstant({ sql: value, kind }: Expression): Sql {
  return kind === 'time'
    ? sql`iif(${value} < '', ${value}, instant_of(${value}))`
    : sql`instant_of(${value})`;
}

/** An empty list counts as missing. */
export const isMissing = ({ sql: value }: Expression): Sql => sql`(coalesce(${value}, x'5b5d') = x'5b5d')`;
