/** Between an entity's attributes and its row. Hot paths fill a `RowEncoder` themselves. */
import type { Attributes } from '../entities/log-event.ts';
import type { FieldValue } from '../formats/record.ts';
import { decodeRow, type RowEncoder, type SqlValue } from './pages/row-codec.ts';
import { ENTITY_COLUMNS, type EntityColumn, TIME_COLUMNS } from './schema.ts';

/** Each column's index. */
export const COLUMN = Object.fromEntries(ENTITY_COLUMNS.map((name, i) => [name, i])) as Readonly<
  Record<EntityColumn, number>
>;

const ATTRIBUTE_COLUMNS = new Map<string, number>(
  Object.entries(COLUMN).filter(([name]) => !name.startsWith('_')),
);
const ISO_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d{1,3}(\d*))?(?:Z|[+-]\d\d:\d\d)$/;

export const hasColumn = (attribute: string): boolean => ATTRIBUTE_COLUMNS.has(attribute);

export const jsonBytes = (value: unknown): Uint8Array => new TextEncoder().encode(JSON.stringify(value));

export const parseJsonBytes = (bytes: Uint8Array): FieldValue =>
  JSON.parse(new TextDecoder().decode(bytes)) as FieldValue;

export function toSqlValue(value: FieldValue): SqlValue {
  if (typeof value === 'boolean') return Number(value);
  return typeof value === 'object' && value !== null ? jsonBytes(value) : value;
}

function toColumnValue(column: string, value: FieldValue): SqlValue {
  const time = typeof value === 'string' && TIME_COLUMNS.has(column) ? ISO_TIME.exec(value) : null;
  const milliseconds = time ? Date.parse(time[0]) + Number(`0.${time[1] ?? ''}`) : NaN;
  return Number.isNaN(milliseconds) ? toSqlValue(value) : milliseconds;
}

/** A row that can be amended. */
export class EntityRow {
  readonly values: (SqlValue | undefined)[];
  readonly extra: Map<string, FieldValue>;

  constructor(payload?: Uint8Array) {
    this.values = payload ? decodeRow(payload) : [];
    const json = this.values[COLUMN._extra];
    this.extra = new Map(typeof json === 'string' ? Object.entries(JSON.parse(json) as Attributes) : []);
  }

  get(attribute: string): FieldValue {
    const column = ATTRIBUTE_COLUMNS.get(attribute);
    if (column === undefined) return this.extra.get(attribute) ?? null;
    const value = this.values[column] ?? null;
    return value instanceof Uint8Array ? parseJsonBytes(value) : value;
  }

  set(attribute: string, value: FieldValue | undefined): this {
    if (value === undefined || value === null) return this;
    const column = ATTRIBUTE_COLUMNS.get(attribute);
    if (column === undefined) this.extra.set(attribute, value);
    else this.values[column] = toColumnValue(attribute, value);
    return this;
  }

  setAll(attributes: Attributes): this {
    for (const [attribute, value] of Object.entries(attributes)) this.set(attribute, value);
    return this;
  }

  /** Takes from `other` what this row lacks. */
  fillFrom(other: EntityRow): this {
    other.values.forEach((value, column) => (this.values[column] ??= value));
    for (const [attribute, value] of other.extra)
      if (!this.extra.has(attribute)) this.extra.set(attribute, value);
    return this;
  }

  encode(row: RowEncoder): RowEncoder {
    row.begin();
    for (let column = 0; column < COLUMN._extra; column++) row.value(column, this.values[column]);
    if (this.extra.size > 0) row.text(COLUMN._extra, JSON.stringify(Object.fromEntries(this.extra)));
    return row.finish();
  }
}
