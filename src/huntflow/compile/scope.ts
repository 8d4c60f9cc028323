import { IDS_PER_TYPE, isOfTypeSql, sightingsSql } from '../../store/schema.ts';
import type { Catalog } from '../catalog.ts';
import { allOf, anyOf, raw, sql, unionAll, valueList, type Sql } from '../sql/fragment.ts';
import { EntityReader, Joins } from './entity-reader.ts';

/** Epoch milliseconds. */
export interface TimeRange {
  start: number;
  stop: number;
}

/** The records of some sources, perhaps only of some hosts and times. */
export interface Area {
  sources: number[];
  hosts?: string[];
  range?: TimeRange;
  /** No file was named, so a later FIND also searches those that were added since. */
  isOpen?: boolean;
}

/** The union of its areas. */
export type Scope = Area[];

export const isOfType = (catalog: Catalog, type: string, column: string): Sql =>
  raw(isOfTypeSql(catalog.store.types, type, column));

export const isLogEvent = (id: Sql): Sql => sql`${id} < ${raw(IDS_PER_TYPE)}`;

/** Queries of `(observation, entity)` whose union is every sighting of a type. */
export function sightings(catalog: Catalog, type: string): Sql[] {
  const queries = sightingsSql(catalog.store.types, type);
  return queries.length > 0 ? queries.map(raw) : [sql`SELECT NULL AS observation, NULL AS entity WHERE 0`];
}

export function observedTimes(row: EntityReader): { first: Sql; last: Sql } {
  const time = (column: 'first_observed' | 'last_observed'): Sql =>
    sql`iif(${isLogEvent(row.id)}, ${row.column('created')}, ${row.column(column)})`;
  return { first: time('first_observed'), last: time('last_observed') };
}

function isOnHosts(catalog: Catalog, row: EntityReader, hosts: string[]): Sql {
  const assets = sql`(SELECT id FROM logs.entity
    WHERE ${isOfType(catalog, 'x-oca-asset', 'id')} AND hostname IN ${valueList(hosts)})`;
  return sql`(${row.column('host_ref')} IN ${assets} OR ${row.id} IN (SELECT observation FROM logs.sighting
    WHERE ${isOfType(catalog, 'x-oca-asset', 'id')} AND entity IN ${assets}))`;
}

/** The condition that a record, or a session, lies in the scope. Undefined when all do. */
export function inScope(
  catalog: Catalog,
  scope: Scope,
  row: EntityReader,
  isSession = false,
): Sql | undefined {
  const loaded = catalog.logIds();
  const hasAllSources = (area: Area): boolean => loaded.every((id) => area.sources.includes(id));
  if (scope.some((area) => hasAllSources(area) && !area.hosts && !area.range)) return undefined;
  const during = ({ start, stop }: TimeRange): Sql => {
    const { first, last } = isSession
      ? { first: row.column('first_seen'), last: row.column('last_seen') }
      : observedTimes(row);
    return sql`${last} >= ${start} AND ${first} < ${stop}`;
  };
  return anyOf(
    scope.map((area) =>
      allOf([
        hasAllSources(area) ? undefined : sql`${row.column('_source')} IN ${valueList(area.sources)}`,
        area.range && during(area.range),
        area.hosts && isOnHosts(catalog, row, area.hosts),
      ]),
    ),
  );
}

export interface Sighting {
  entity: EntityReader;
  observation: EntityReader;
}

/**
 * A query of the `(observation, entity)` pairs of a type that lie in the scope and meet the
 * conditions. These are tested before the scope, which costs a lookup.
 */
export function sightingsWhere(
  catalog: Catalog,
  type: string,
  scope: Scope | undefined,
  conditions: (sighting: Sighting) => (Sql | undefined)[],
  branches = sightings(catalog, type),
): Sql {
  const queries = branches.map((branch) => {
    const joins = new Joins();
    const entity = new EntityReader(catalog, joins, raw('s.entity'), [type]);
    const observation = new EntityReader(catalog, joins, raw('s.observation'), []);
    const where = allOf([
      ...conditions({ entity, observation }),
      scope && inScope(catalog, scope, observation),
    ]);
    return sql`SELECT s.observation, s.entity FROM (${branch}) s ${joins.sql} WHERE ${where}`;
  });
  return unionAll(queries);
}

export const isIn = (id: Sql, table: Sql): Sql => sql`${id} IN (SELECT entity FROM ${table})`;
