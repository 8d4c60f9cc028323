/**
 * The derived database, attached read-only as `logs`. It has no secondary index: an entity's id
 * begins with its type, so all of one type is a rowid range and a reference is a rowid lookup.
 */

/** Raised whenever stored pages would be read differently, or collectors would write other ones. */
export const SCHEMA_VERSION = 2;

export const IDS_PER_TYPE = 2 ** 28;

/**
 * A type's code is its index here; types found in bundles follow (`Store.types`). Code 0 holds the
 * events of logs. An `x-oca-event` of a bundle has a code of its own, further on.
 */
export const FIXED_TYPES = [
  'x-oca-event',
  'network-traffic',
  'url',
  'ipv4-addr',
  'x-session',
  'user-account',
  'x-oca-asset',
  'process',
  'file',
  'directory',
  'ipv6-addr',
  'mac-addr',
  'domain-name',
  'windows-registry-key',
  'email-addr',
  'email-message',
  'observed-data',
  'x-oca-event',
] as const;

/** The code of each fixed type; for `x-oca-event`, that of bundles. */
export const CODE = Object.fromEntries(FIXED_TYPES.map((type, code) => [type, code])) as Readonly<
  Record<(typeof FIXED_TYPES)[number], number>
>;

export const LOG_EVENT_CODE = 0;
export const OBSERVED_DATA_CODE = 16;
export const BUNDLE_EVENT_CODE = 17;

export const typeCodeOf = (id: number): number => Math.floor(id / IDS_PER_TYPE);

/**
 * The columns of `entity` after `id`, commonest first because a row ends at its last value.
 *
 * - An attribute with a column's name is always in that column; all others are in `_extra`, JSON
 *   text. A list or dictionary in a column is a BLOB of JSON text, and a boolean is 0 or 1.
 * - `*_ref` holds an entity id and `*_refs` a list of ids, in `_extra` too, at any depth.
 * - `_source`: on observations and sessions, the id of the source.
 * - `_records`: the records behind the row. See `Store` for the functions that read it.
 * - `_nth`: tells apart rows that begin on the same line.
 */
export const ENTITY_COLUMNS = [
  'value',
  '_records',
  '_nth',
  'src_ref',
  'src_port',
  'dst_ref',
  'dst_port',
  'protocols',
  'dst_byte_count',
  '_source',
  'created',
  'action',
  'outcome',
  'code',
  'provider',
  'session_ref',
  'network_ref',
  'url_ref',
  'host_ref',
  'user_ref',
  'process_ref',
  'parent_process_ref',
  'file_ref',
  'domain_ref',
  'registry_ref',
  'collector',
  'key',
  'first_seen',
  'last_seen',
  'duration',
  'record_count',
  'closed_by',
  'deadline',
  'name',
  'pid',
  'command_line',
  'parent_ref',
  'binary_ref',
  'creator_user_ref',
  'cwd',
  'parent_directory_ref',
  'path',
  'account_login',
  'user_id',
  'hostname',
  'src_byte_count',
  'start',
  'end',
  'first_observed',
  'last_observed',
  'number_observed',
  '_extra',
] as const;
export type EntityColumn = (typeof ENTITY_COLUMNS)[number];

/** Columns in which a number is a time in epoch milliseconds. Times in `_extra` stay ISO text. */
export const TIME_COLUMNS: ReadonlySet<string> = new Set<EntityColumn>([
  'created',
  'first_seen',
  'last_seen',
  'deadline',
  'start',
  'end',
  'first_observed',
  'last_observed',
]);

/** A log event's reference to one of these types is itself the sighting, and has no row of its own. */
export const SIGHTING_COLUMNS: Readonly<Partial<Record<string, EntityColumn>>> = {
  'network-traffic': 'network_ref',
  url: 'url_ref',
  'x-session': 'session_ref',
  'x-oca-asset': 'host_ref',
  'user-account': 'user_ref',
};

export const RECORD_FLAGS = { unparsed: 1, outlier: 2 } as const;

export const TABLES = {
  entity: ENTITY_COLUMNS,
  /** An observation holds an entity. Rowids lie in the id range of the entity's type. */
  sighting: ['observation', 'entity'],
  /** `time` is null for a source without times; `fields` is JSON where the text cannot give them. */
  record: ['source', 'line', 'offset', 'length', 'time', 'fields'],
  /** By record id: the `RECORD_FLAGS` of the records that have any. */
  record_flag: ['flags'],
} as const;
export type TableName = keyof typeof TABLES;

const range = (code: number, column: string): string =>
  `${column} BETWEEN ${code * IDS_PER_TYPE} AND ${(code + 1) * IDS_PER_TYPE - 1}`;

/** The codes of a type: none when the case has never seen it, two for `x-oca-event`. */
export const codesOf = (types: readonly string[], type: string): number[] =>
  types.flatMap((name, code) => (name === type ? [code] : []));

/** A condition: `column` is the id of an entity of `type`. */
export function isOfTypeSql(types: readonly string[], type: string, column: string): string {
  const ranges = codesOf(types, type).map((code) => range(code, column));
  return `(${ranges.join(' OR ') || '0'})`;
}

/**
 * Queries whose union is each `(observation, entity)` pair of a type, once. An observation is what
 * a huntflow calls a record: a row of `entity` that is a log event (timed by `created`) or an
 * `observed-data` (timed by `first_observed` and `last_observed`, with its id in `_extra`).
 *
 * An address, URL, user or file stays in `entity` after a collector stops naming it, so only a
 * sighting shows that it is in the case. A session with no event has no sighting.
 */
export function sightingsSql(types: readonly string[], type: string): string[] {
  const column = SIGHTING_COLUMNS[type];
  const events = `FROM logs.entity WHERE ${range(LOG_EVENT_CODE, 'id')}`;
  const queries = codesOf(types, type).map((code) =>
    code === LOG_EVENT_CODE
      ? `SELECT id AS observation, id AS entity ${events}`
      : `SELECT observation, entity FROM logs.sighting WHERE ${range(code, 'id')}`,
  );
  if (column) queries.push(`SELECT id AS observation, ${column} AS entity ${events} AND ${column} NOT NULL`);
  return queries;
}
