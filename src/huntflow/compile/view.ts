import { EMPTY, allOf, joined, raw, sql, type Sql } from '../sql/fragment.ts';
import { comparisonsOf, type Order, type Pattern, type Transform, type View } from '../syntax/ast.ts';
import { dataPath, type Path } from '../syntax/path.ts';
import { requireKnown, uniquePaths, warnOfMissing } from './attributes.ts';
import { EntityReader } from './entity-reader.ts';
import { sortKey, type Kind } from './expression.ts';
import { FrameReader, listTable, type Column, type Context, type Frame } from './frame.ts';
import { conjunctsOf, hasExtended, isExtended, PatternCompiler } from './pattern.ts';
import { joinRecords } from './records.ts';
import { isIn, isLogEvent, observedTimes } from './scope.ts';

const RECORD_KINDS = {
  first_observed: 'time',
  last_observed: 'time',
  number_observed: 'plain',
  observation_id: 'id',
} as const satisfies Record<string, Kind>;

export const TRANSFORM_COLUMNS: Record<Transform, (keyof typeof RECORD_KINDS)[]> = {
  TIMESTAMPED: ['first_observed'],
  ADDOBSID: ['observation_id'],
  RECORDS: ['first_observed', 'last_observed', 'number_observed', 'observation_id'],
};

/** Gives one row for each entity and record. */
export function transform(context: Context, frame: Frame, name: Transform): Frame {
  const { db, catalog } = context;
  const reader = new FrameReader(catalog, frame);
  const record = new EntityReader(catalog, reader.joins, joinRecords(context, reader), []);
  const { first, last } = observedTimes(record);
  const orOwn = (time: Sql, column: 'first_seen' | 'last_seen'): Sql =>
    frame.type === 'x-session' ? sql`coalesce(${time}, ${reader.entities.column(column)})` : time;
  const values = {
    first_observed: orOwn(first, 'first_seen'),
    last_observed: orOwn(last, 'last_seen'),
    number_observed: sql`iif(${isLogEvent(record.id)}, 1, ${record.column('number_observed')})`,
    observation_id: record.id,
  };

  const names = TRANSFORM_COLUMNS[name];
  const added = names.map((each): Column => ({
    path: dataPath(each),
    kind: RECORD_KINDS[each],
    isLeading: true,
  }));
  const kept = frame.columns.filter(({ path }) => !added.some((column) => column.path.key === path.key));
  // A loaded file may have these columns already, and its rows have no record to take them from.
  const cells = names.map((each) => {
    const own = frame.columns.find(({ path }) => path.key === each);
    return own && frame.hasValueRows ? sql`coalesce(${values[each]}, ${reader.cell(own)})` : values[each];
  });
  const table = listTable(db, kept.length + added.length);
  const size = db.run(sql`INSERT INTO ${table}
    SELECT ${reader.row(kept, record.id)}, ${joined(cells)} FROM ${reader.from} ORDER BY ${reader.rowid}`);
  return {
    ...frame,
    table,
    size,
    columns: [...kept, ...added],
    projection: frame.projection && uniquePaths([...added.map(({ path }) => path), ...frame.projection]),
    isIdSet: false,
    isPerRecord: true,
    hasRepeats: frame.hasRepeats || size > frame.size,
  };
}

export interface Arrangement {
  condition?: (reader: FrameReader) => Sql;
  order?: Order;
  limit?: number;
  offset?: number;
}

/** Filters, sorts and cuts. Rows that tie keep their order. */
export function arrange(
  { db, catalog }: Context,
  frame: Frame,
  { condition, order, limit, offset }: Arrangement,
): Frame {
  if (!condition && !order && limit === undefined && offset === undefined) return frame;
  const reader = new FrameReader(catalog, frame);
  const isIdSet = frame.isIdSet && !order;
  const table = isIdSet ? db.idSet() : listTable(db, frame.columns.length);
  const key = order
    ? sql`${sortKey(reader.attribute(order.path))} ${raw(order.isAscending ? 'ASC' : 'DESC')},`
    : EMPTY;
  const size =
    db.run(sql`INSERT INTO ${table} SELECT ${isIdSet ? reader.entity : reader.row()} FROM ${reader.from}
    WHERE ${condition?.(reader) ?? raw(1)} ORDER BY ${key} ${reader.rowid} LIMIT ${limit ?? -1} OFFSET ${offset ?? 0}`);
  return { ...frame, table, size, isIdSet };
}

function matching(context: Context, frame: Frame, pattern: Pattern): Arrangement['condition'] {
  const patterns = new PatternCompiler(context, frame.type);
  const holds = (reader: FrameReader, observation: Sql): Sql =>
    allOf(
      patterns.conditions(conjunctsOf(pattern), { attribute: (path) => reader.attribute(path), observation }),
    );
  if (!hasExtended(pattern, frame.type)) return (reader) => holds(reader, reader.observation);

  const perRecord = new FrameReader(context.catalog, frame);
  const rowids = context.db.idSet();
  context.db.run(sql`INSERT OR IGNORE INTO ${rowids} SELECT ${perRecord.rowid} FROM ${perRecord.from}
    WHERE ${holds(perRecord, joinRecords(context, perRecord))}`);
  return (reader) => isIn(reader.rowid, rowids);
}

export const centeredPaths = (pattern: Pattern | undefined, type: string): Path[] =>
  comparisonsOf(pattern).flatMap((comparison) => (isExtended(comparison, type) ? [] : comparison.path));

export function filter(context: Context, frame: Frame, where: Pattern | undefined, rest: Arrangement): Frame {
  return arrange(context, frame, { ...rest, condition: where && matching(context, frame, where) });
}

/** Transforms, filters, sorts, cuts and then projects. */
export function view(
  context: Context,
  { input, transform: name, where, attributes, order, limit, offset }: View,
): Frame {
  const given = context.frameOf(input.text);
  const source = name ? transform(context, given, name) : given;
  if (name && given.hasValueRows && given.size > 0) {
    context.warn(`"${input.text}" has rows that no record holds, so ${name} adds nothing to them.`);
  }
  for (const path of centeredPaths(where, source.type)) requireKnown(context, source, input.text, path);
  warnOfMissing(
    context,
    source,
    input.text,
    uniquePaths([...(attributes ?? []), ...(order ? [order.path] : [])]),
  );

  const frame = filter(context, source, where, { order, limit, offset });
  if (!attributes) return frame;
  const unplaced = (name ? TRANSFORM_COLUMNS[name] : []).filter(
    (each) => !attributes.some(({ key }) => key === each),
  );
  return project(context, frame, [...unplaced.map(dataPath), ...attributes]);
}

/** What an earlier ATTR took away stays away, as an empty column. */
function project(context: Context, frame: Frame, projection: Path[]): Frame {
  const reader = new FrameReader(context.catalog, frame);
  const gone = frame.projection ? projection.filter((path) => !reader.offers(path)) : [];
  return {
    ...frame,
    projection,
    offersJoinedFields: false,
    emptied: gone.map(({ key }) => key).concat(frame.emptied ?? []),
  };
}
