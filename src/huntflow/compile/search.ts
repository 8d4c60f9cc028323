import { codesOf, IDS_PER_TYPE, LOG_EVENT_CODE } from '../../store/schema.ts';
import { allOf, EMPTY, NULL, raw, sql, type Sql } from '../sql/fragment.ts';
import type { Pattern } from '../syntax/ast.ts';
import { EntityReader, Joins } from './entity-reader.ts';
import { entityFrame, type Context, type Frame } from './frame.ts';
import { conjunctsOf, entitySubject, followsReferences, hasExtended, PatternCompiler } from './pattern.ts';
import { hasBundles } from './same-record.ts';
import { inScope, isIn, sightings, sightingsWhere, type Scope } from './scope.ts';
import { warnOfUntimed } from './untimed.ts';
import { otherVariants } from './variants.ts';

/** What GET and FIND have in common. */
export interface Search {
  type: string;
  scope: Scope;
  where?: Pattern;
  /** The number of matching records to keep. */
  limit?: number;
  /** An id set of the only entities to consider. */
  among?: Sql;
  /** An id set of the only records in which the pattern may hold. */
  within?: Sql;
}

/** These are stored with the record that names them. Any other entity may outlive its records. */
export const ALWAYS_SIGHTED = new Set([
  'x-oca-event',
  'x-session',
  'network-traffic',
  'process',
  'email-message',
]);

const limitClause = (limit: number | undefined): Sql => (limit === undefined ? EMPTY : sql`LIMIT ${limit}`);

/** A query of the ids of one type code whose rows meet the conditions. */
function scan(
  { catalog }: Context,
  { type, among }: Search,
  code: number,
  conditions: (entity: EntityReader) => (Sql | undefined)[],
): Sql {
  const joins = new Joins();
  const id = raw(among ? 'a.entity' : 'e.id');
  const entity = new EntityReader(catalog, joins, id, [type], among ? undefined : raw('e'));
  const hasCode = sql`${id} BETWEEN ${raw(code * IDS_PER_TYPE)} AND ${raw((code + 1) * IDS_PER_TYPE - 1)}`;
  const from = among ? sql`${among} a` : sql`logs.entity e`;
  return sql`SELECT ${id} FROM ${from} ${joins.sql} WHERE ${allOf([hasCode, ...conditions(entity)])}`;
}

/** A log's event is its own record, so one pass decides. */
function addLogEvents(context: Context, search: Search, patterns: PatternCompiler, found: Sql): number {
  const matching = scan(context, search, LOG_EVENT_CODE, (event) => [
    inScope(context.catalog, search.scope, event),
    ...patterns.conditions(conjunctsOf(search.where), entitySubject(event, event.id)),
  ]);
  return context.db.run(sql`INSERT INTO ${found} ${matching} ${limitClause(search.limit)}`);
}

/** Tests each entity once on what concerns it alone, and then its records on the rest. */
function addEntities(
  context: Context,
  search: Search,
  patterns: PatternCompiler,
  code: number,
  found: Sql,
): number {
  const { db, catalog } = context;
  const { type, scope, limit, within } = search;
  const conjuncts = conjunctsOf(search.where);
  const isOnBundles = !search.among && hasBundles(context, scope);
  const byRecord = conjuncts.filter(
    (part) => hasExtended(part, type) || (isOnBundles && followsReferences(context, part, type)),
  );
  const byEntity = conjuncts.filter((part) => !byRecord.includes(part));
  // A session has its own source, host and times, and is in the case even when it gave no event.
  const isSession = type === 'x-session';
  const passing = scan(context, search, code, (entity) => [
    isSession ? inScope(catalog, scope, entity, true) : undefined,
    ...patterns.conditions(byEntity, entitySubject(entity, NULL)),
  ]);

  const isWholeCase = !inScope(catalog, scope, new EntityReader(catalog, new Joins(), NULL, []));
  const isDecided = isSession || (ALWAYS_SIGHTED.has(type) && isWholeCase && limit === undefined);
  if (isDecided && byRecord.length === 0)
    return db.run(sql`INSERT INTO ${found} ${passing} ${limitClause(limit)}`);

  const candidates = db.idSet();
  if (db.run(sql`INSERT INTO ${candidates} ${passing}`) === 0) return 0;
  const branches = sightings(catalog, type);
  if (isSession) branches.push(sql`SELECT NULL AS observation, entity FROM ${candidates}`);
  const pairs = sightingsWhere(
    catalog,
    type,
    isSession ? undefined : scope,
    ({ entity, observation }) => [
      db.isAmong(entity.id, candidates),
      within && isIn(observation.id, within),
      ...patterns.conditions(
        byRecord,
        entitySubject(
          isOnBundles && !isSession ? patterns.sameRecord.reader(entity, observation.id) : entity,
          observation.id,
        ),
      ),
    ],
    branches,
  );
  if (limit === undefined) return db.run(sql`INSERT OR IGNORE INTO ${found} SELECT entity FROM (${pairs})`);
  const unit = raw(isSession ? 'entity' : 'observation');
  return db.run(sql`WITH pairs AS MATERIALIZED (${pairs}) INSERT OR IGNORE INTO ${found} SELECT entity FROM pairs
    WHERE ${unit} IN (SELECT DISTINCT ${unit} FROM pairs ORDER BY 1 LIMIT ${limit})`);
}

function addMatches(context: Context, search: Search, found: Sql): number {
  const patterns = new PatternCompiler(context, search.type);
  let count = 0;
  for (const code of codesOf(context.catalog.store.types, search.type)) {
    const rest = { ...search, limit: search.limit === undefined ? undefined : search.limit - count };
    count +=
      code === LOG_EVENT_CODE
        ? addLogEvents(context, rest, patterns, found)
        : addEntities(context, rest, patterns, code, found);
  }
  return count;
}

export function search(context: Context, wanted: Search): Frame {
  const { type, scope } = wanted;
  warnOfUntimed(context, type, scope);
  const found = context.db.idSet();
  let size = addMatches(context, wanted, found);
  const among = otherVariants(context, type, found);
  if (among) size += addMatches(context, { type, scope, among }, found);
  return entityFrame(type, found, size, scope);
}
