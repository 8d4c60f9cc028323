/** Flat, readable views of the store. They are plain SQL, so they also work in the exported file. */
import { codesOf, IDS_PER_TYPE, RECORD_FLAGS, type EntityColumn } from '../../store/schema.ts';

export interface View {
  /** Each column's SQL, in which the row is `e`. */
  columns: Record<string, string>;
  from: string;
}

interface Catalogue {
  types: readonly string[];
  sources(): { id: number; name: string }[];
}

const literal = (text: string): string => `'${text.replaceAll("'", "''").replaceAll('\0', '')}'`;

const lookUp = (key: string, pairs: [number, string][]): string =>
  pairs.length === 0
    ? 'NULL'
    : `CASE ${key} ${pairs.map(([id, name]) => `WHEN ${id} THEN ${literal(name)}`).join(' ')} END`;

/** Bundles may hold a time that could not be read, which stays as it was written. */
const time = (value: string): string =>
  `iif(typeof(${value}) = 'text', ${value}, strftime('%Y-%m-%dT%H:%M:%fZ', ${value} / 1000.0, 'unixepoch'))`;

/** A column of the entity with this id. */
const of = (id: string, column: EntityColumn): string =>
  `(SELECT r."${column}" FROM entity r WHERE r.id = ${id})`;

function filePath(id: string): string {
  const separator = `CASE WHEN substr(d.path, -1) IN ('/', '\\') THEN ''
    WHEN instr(d.path, '\\') OR d.path GLOB '?:' THEN '\\' ELSE '/' END`;
  return `(SELECT coalesce(d.path || ${separator}, '') || f.name
    FROM entity f LEFT JOIN entity d ON d.id = f.parent_directory_ref WHERE f.id = ${id})`;
}

function trafficColumns(read: (column: EntityColumn) => string): Record<string, string> {
  const address = (column: EntityColumn): string =>
    `(SELECT a.value FROM entity a WHERE a.id = ${read(column)})`;
  return {
    src_address: address('src_ref'),
    src_port: read('src_port'),
    dst_address: address('dst_ref'),
    dst_port: read('dst_port'),
    protocols: `CAST(${read('protocols')} AS TEXT)`,
    src_bytes: read('src_byte_count'),
    dst_bytes: read('dst_byte_count'),
  };
}

export function viewsOf(catalogue: Catalogue): Record<string, View> & { events: View; records: View } {
  const { types } = catalogue;
  const sourceNames = catalogue.sources().map(({ id, name }): [number, string] => [id, name]);
  const entitiesOf = (type: string): string => {
    const ranges = codesOf(types, type).map(
      (code) => `e.id BETWEEN ${code * IDS_PER_TYPE} AND ${(code + 1) * IDS_PER_TYPE - 1}`,
    );
    return `entity e WHERE (${ranges.join(' OR ')})`;
  };
  const mail = `json_extract(e._extra, '$.email_ref')`;
  return {
    events: {
      from: entitiesOf('x-oca-event'),
      columns: {
        entity_id: 'e.id',
        time: time('e.created'),
        source: lookUp('e._source', sourceNames),
        action: 'e.action',
        outcome: 'e.outcome',
        code: 'e.code',
        provider: 'e.provider',
        host: of('e.host_ref', 'hostname'),
        user: of('e.user_ref', 'account_login'),
        user_id: of('e.user_ref', 'user_id'),
        pid: of('e.process_ref', 'pid'),
        process: of('e.process_ref', 'name'),
        command_line: of('e.process_ref', 'command_line'),
        executable: filePath(of('e.process_ref', 'binary_ref')),
        parent_pid: of('e.parent_process_ref', 'pid'),
        parent_process: of('e.parent_process_ref', 'name'),
        file: filePath('e.file_ref'),
        ...trafficColumns((column) => of('e.network_ref', column)),
        url: of('e.url_ref', 'value'),
        domain: of('e.domain_ref', 'value'),
        registry_key: of('e.registry_ref', 'key'),
        mail_from: `(SELECT a.value FROM entity m JOIN entity a ON a.id = m._extra ->> 'from_ref' WHERE m.id = ${mail})`,
        mail_to: `(SELECT nullif(json_group_array(a.value), '[]') FROM entity m, json_each(m._extra, '$.to_refs') t
          JOIN entity a ON a.id = t.value WHERE m.id = ${mail})`,
        collector: of('e.session_ref', 'collector'),
        session_key: of('e.session_ref', 'key'),
        session_id: 'e.session_ref',
        process_id: 'e.process_ref',
        extra: 'e._extra',
      },
    },
    sessions: {
      from: entitiesOf('x-session'),
      columns: {
        entity_id: 'e.id',
        collector: 'e.collector',
        key: 'e.key',
        host: of('e.host_ref', 'hostname'),
        source: lookUp('e._source', sourceNames),
        first_seen: time('e.first_seen'),
        last_seen: time('e.last_seen'),
        duration: 'e.duration',
        record_count: 'e.record_count',
        closed_by: 'e.closed_by',
        extra: 'e._extra',
      },
    },
    processes: {
      from: entitiesOf('process'),
      columns: {
        entity_id: 'e.id',
        pid: 'e.pid',
        name: 'e.name',
        command_line: 'e.command_line',
        executable: filePath('e.binary_ref'),
        cwd: 'e.cwd',
        user: of('e.creator_user_ref', 'account_login'),
        user_id: of('e.creator_user_ref', 'user_id'),
        parent_id: 'e.parent_ref',
        parent_pid: of('e.parent_ref', 'pid'),
        parent_name: of('e.parent_ref', 'name'),
        extra: 'e._extra',
      },
    },
    connections: {
      from: entitiesOf('network-traffic'),
      columns: {
        entity_id: 'e.id',
        ...trafficColumns((column) => `e.${column}`),
        start_time: time('e.start'),
        end_time: time('e."end"'),
        extra: 'e._extra',
      },
    },
    records: {
      from: 'record e WHERE 1',
      columns: {
        record_id: 'e.id',
        source: lookUp('e.source', sourceNames),
        line: 'e.line',
        time: time('e.time'),
        is_unparsed: `EXISTS (SELECT 1 FROM record_flag f WHERE f.id = e.id AND f.flags & ${RECORD_FLAGS.unparsed})`,
      },
    },
  };
}

export function viewSql({ columns, from }: View): string {
  const list = Object.entries(columns).map(([name, sql]) => `${sql} AS "${name}"`);
  return `SELECT ${list.join(', ')} FROM ${from}`;
}
