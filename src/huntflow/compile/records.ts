import { IDS_PER_TYPE, SIGHTING_COLUMNS } from '../../store/schema.ts';
import { sql, unionAll, type Sql } from '../sql/fragment.ts';
import { FrameReader, type Context, type Frame } from './frame.ts';
import { isIn, isOfType, sightingsWhere, type Scope } from './scope.ts';
import { surplusVariants } from './variants.ts';

/** An event of a log is its own, only record. */
function holdsOnlyLogEvents({ db }: Context, frame: Frame): boolean {
  return (
    frame.type === 'x-oca-event' && db.number(sql`SELECT max(entity) FROM ${frame.table}`) < IDS_PER_TYPE
  );
}

/** A query of `(observation, entity)` for each record that holds an entity of the frame. */
export function recordsOf({ db, catalog }: Context, frame: Frame, scope?: Scope): Sql {
  const parts = (!scope && frame.parts) || [{ ids: undefined, scope: scope ?? frame.scope }];
  const queries = parts.map((part) =>
    sightingsWhere(catalog, frame.type, part.scope, ({ entity }) => [
      frame.isIdSet ? db.isAmong(entity.id, frame.table) : isIn(entity.id, frame.table),
      part.ids && isIn(entity.id, part.ids),
    ]),
  );
  return unionAll(queries);
}

/**
 * Makes the reader's query yield each row once for each of its records, and gives the record's id.
 * A row that has no record stays, with NULL.
 */
export function joinRecords(context: Context, reader: FrameReader): Sql {
  const { frame } = reader;
  if (frame.isPerRecord || !frame.hasEntities) return reader.observation;
  if (holdsOnlyLogEvents(context, frame)) return reader.entity;
  const pairs = context.db.table('(observation, entity, PRIMARY KEY (entity, observation)) WITHOUT ROWID');
  context.db.run(sql`INSERT OR IGNORE INTO ${pairs} ${recordsOf(context, frame)}`);
  // Without the plus, an id set's integer affinity would keep SQLite from using the key.
  const alias = reader.joins.add(
    (pair) => sql`LEFT JOIN ${pairs} ${pair} ON ${pair}.entity = +${reader.entity}`,
  );
  return sql`${alias}.observation`;
}

export interface Counts {
  entities: number;
  records: number;
}

/** Only a column of events names such entities, so no record can be met twice. */
function isNamedOncePerRecord({ db, catalog }: Context, { type, parts }: Frame): boolean {
  const hasSightings = sql`SELECT EXISTS (SELECT 1 FROM logs.sighting WHERE ${isOfType(catalog, type, 'id')})`;
  return !parts && SIGHTING_COLUMNS[type] !== undefined && db.number(hasSightings) === 0;
}

function countObservations(context: Context, frame: Frame): number {
  const { db } = context;
  if (!frame.hasEntities) return 0;
  if (frame.isPerRecord) return db.number(sql`SELECT count(DISTINCT observation) FROM ${frame.table}`);
  if (!frame.hasRepeats && !frame.hasValueRows && holdsOnlyLogEvents(context, frame)) return frame.size;
  if (isNamedOncePerRecord(context, frame))
    return db.number(sql`SELECT count(*) FROM (${recordsOf(context, frame)})`);
  return db.run(
    sql`INSERT OR IGNORE INTO ${db.idSet()} SELECT observation FROM (${recordsOf(context, frame)})`,
  );
}

/** A row of plain values counts as one record. */
export function countsOf(context: Context, frame: Frame): Counts {
  if (frame.size === 0) return { entities: 0, records: 0 };
  const { db, catalog } = context;
  const { identity, from, entity } = new FrameReader(catalog, frame);
  const valueRows = frame.hasValueRows
    ? db.number(sql`SELECT count(*) FROM ${from} WHERE ${entity} IS NULL`)
    : 0;
  return {
    entities:
      (frame.hasRepeats ? db.number(sql`SELECT count(DISTINCT ${identity}) FROM ${from}`) : frame.size) -
      surplusVariants(context, frame),
    records: countObservations(context, frame) + valueRows,
  };
}
