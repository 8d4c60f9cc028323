/** A readable GET that gives one entity and no other. */
import { defaultAttribute } from '../../entities/identity.ts';
import { isoTime } from '../../exchange/ways-out/entities.ts';
import type { SqlValue } from '../../store/connection.ts';
import { hasColumn } from '../../store/entity-row.ts';
import { isOfTypeSql, TIME_COLUMNS, typeCodeOf } from '../../store/schema.ts';
import type { Store } from '../../store/store.ts';

const MAX_LITERAL_CHARACTERS = 200;

/** The attributes that are always named, then those named only if they tell the entity from others. */
const DESCRIBING = new Map<string, [always: string[], ifNeeded: string[]]>([
  [
    'process',
    [
      ['name', 'pid'],
      ['parent_ref.pid', 'command_line'],
    ],
  ],
  [
    'x-oca-event',
    [
      ['action', 'created'],
      ['host_ref.hostname', 'user_ref.account_login', 'process_ref.pid'],
    ],
  ],
  ['x-session', [['collector', 'key'], ['first_seen']]],
  [
    'network-traffic',
    [
      ['src_ref.value', 'dst_ref.value', 'dst_port'],
      ['src_port', 'start'],
    ],
  ],
  ['user-account', [['account_login'], ['user_id']]],
  ['file', [['name'], ['parent_directory_ref.path']]],
]);

interface Comparison {
  huntflow: string;
  /** Of the row `e`, with one parameter. */
  sql: string;
  value: SqlValue;
}

const ESCAPES: Record<string, string> = { '\\': '\\\\', "'": "\\'", '\n': '\\n', '\t': '\\t' };

/** Undefined for a value that has no exact, readable spelling in a huntflow. */
export function literalOf(value: unknown): string | undefined {
  if (typeof value === 'number') return /^-?[\d.]+$/.test(String(value)) ? String(value) : undefined;
  if (typeof value !== 'string' || /(?![\n\t])[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/u.test(value))
    return undefined;
  return `'${value.replace(/[\\'\n\t]/g, (character) => ESCAPES[character] ?? character)}'`;
}

function comparisonOf(store: Store, id: number, path: string): Comparison | undefined {
  const [first = '', second] = path.split('.');
  if (!hasColumn(first)) return undefined;
  const column = second ? `(SELECT "${second}" FROM logs.entity WHERE id = e."${first}")` : `e."${first}"`;
  const value = store.sql.value(`SELECT ${column} FROM logs.entity e WHERE id = ?`, [id]);
  const sql = `${column} IS ?`;
  if (value === null) return { huntflow: `${path} IS NULL`, sql, value };
  if (TIME_COLUMNS.has(path)) {
    return Number.isInteger(value)
      ? { huntflow: `${path} = t'${isoTime(Number(value))}'`, sql, value }
      : undefined;
  }
  const literal = literalOf(value);
  return literal && literal.length <= MAX_LITERAL_CHARACTERS
    ? { huntflow: `${path} = ${literal}`, sql, value }
    : undefined;
}

export function selectionOf(store: Store, id: number): string {
  const type = store.types[typeCodeOf(id)] ?? '';
  const [alwaysPaths, neededPaths] = DESCRIBING.get(type) ?? [[defaultAttribute(type)], []];
  const comparisons = (paths: string[]): Comparison[] =>
    paths.flatMap((path) => comparisonOf(store, id, path) ?? []);
  const always = comparisons(alwaysPaths).filter(({ value }) => value !== null);
  const ifNeeded = comparisons(neededPaths);

  // One scan counts how many entities are left after each further comparison.
  const steps = ifNeeded.map((_, index) => ifNeeded.slice(0, index + 1));
  const all = (list: Comparison[]): string => list.map(({ sql }) => sql).join(' AND ') || '1';
  const [counts = []] = store.sql.all(
    `SELECT ${['count(*)', ...steps.map((step) => `total(${all(step)})`)].join(', ')}
     FROM logs.entity e WHERE ${isOfTypeSql(store.types, type, 'e.id')} AND ${all(always)}`,
    [...steps.flat(), ...always].map(({ value }) => value),
  );
  const telling = ifNeeded.filter((_, index) => counts[index + 1] !== counts[index]);
  const chosen = [...always, ...telling].map(({ huntflow }) => huntflow);
  if (counts.at(-1) !== 1 || chosen.length === 0) chosen.push(`id = ${literalOf(store.stixId(id)) ?? "''"}`);
  return `GET ${type} FROM case://all WHERE ${chosen.join(' AND ')}`;
}
