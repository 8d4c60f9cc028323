/** One entity of the store as plain data. */
import type { FieldValue } from '../../formats/record.ts';
import { parseJsonBytes } from '../../store/entity-row.ts';
import { ENTITY_COLUMNS, TIME_COLUMNS, typeCodeOf } from '../../store/schema.ts';
import type { Store } from '../../store/store.ts';

export interface Entity {
  id: number;
  type: string;
  /** Times are ISO strings. A `*_ref` holds an entity's id, and a `*_refs` a list of them. */
  attributes: Map<string, FieldValue>;
}

export interface Reference {
  /** The attribute, as a dotted path when it lies in a dictionary. */
  path: string;
  id: number;
}

const COLUMNS = ENTITY_COLUMNS.filter((name) => name === '_extra' || !name.startsWith('_'));
const READ_SQL = `SELECT ${COLUMNS.map((name) => `"${name}"`).join(', ')} FROM logs.entity WHERE id = ?`;

export const isoTime = (timeMs: number): string => new Date(timeMs).toISOString();
export const isReference = (name: string): boolean => /_refs?$/.test(name);

export function readEntity(store: Store, id: number): Entity {
  const [row] = store.sql.all(READ_SQL, [id]);
  if (!row) throw new Error('This entity is no longer in the case. Its sources may have changed.');
  const attributes = new Map<string, FieldValue>();
  COLUMNS.forEach((name, index) => {
    const value = row[index] ?? null;
    if (value === null) return;
    if (value instanceof Uint8Array) attributes.set(name, parseJsonBytes(value));
    else if (name === '_extra') {
      const extra = JSON.parse(String(value)) as Record<string, FieldValue>;
      for (const [key, item] of Object.entries(extra)) attributes.set(key, item);
    } else attributes.set(name, typeof value === 'number' && TIME_COLUMNS.has(name) ? isoTime(value) : value);
  });
  return { id, type: store.types[typeCodeOf(id)] ?? '', attributes };
}

/** Every attribute that is not itself a dictionary, under its dotted path. */
export function flatten(attributes: Iterable<[string, FieldValue]>, prefix = ''): [string, FieldValue][] {
  return [...attributes].flatMap(([name, value]) =>
    typeof value === 'object' && value !== null && !Array.isArray(value)
      ? flatten(Object.entries(value), `${prefix}${name}.`)
      : [[prefix + name, value] as [string, FieldValue]],
  );
}

export function referencesOf({ attributes }: Entity): Reference[] {
  const references: Reference[] = [];
  const visit = (path: string, value: FieldValue): void => {
    if (typeof value === 'number' && isReference(path)) references.push({ path, id: value });
    else if (Array.isArray(value)) for (const item of value) visit(path, item);
    else if (typeof value === 'object' && value !== null) {
      for (const [name, item] of Object.entries(value)) visit(`${path}.${name}`, item);
    }
  };
  for (const [name, value] of attributes) visit(name, value);
  return references;
}
