import { joined, NULL, raw, sql, type Sql } from '../sql/fragment.ts';
import { uniquePaths } from './attributes.ts';
import { shown } from './expression.ts';
import { entityFrame, FrameReader, listTable, type Column, type Context, type Frame } from './frame.ts';
import { entitiesByOrigin } from './identities.ts';
import { isIn, type Scope } from './scope.ts';

function mergedColumns(frames: readonly Frame[]): Column[] {
  const all = frames.flatMap(({ columns }) => columns);
  return uniquePaths(all.map(({ path }) => path)).map((path) => {
    const same = all.filter((column) => column.path.key === path.key);
    const kind = same[0]?.kind ?? 'plain';
    return {
      path,
      kind: same.every((column) => column.kind === kind) ? kind : 'plain',
      fieldsOf: same[0]?.fieldsOf,
      isLeading: same.some(({ isLeading }) => isLeading),
      isPartial: same.length < frames.length || same.some(({ isPartial }) => isPartial),
    };
  });
}

/** Rows of one entity become one, and the earlier frame's values win. */
function mergeRows(context: Context, frames: readonly Frame[], base: Frame): Frame {
  const { db, catalog } = context;
  const columns = mergedColumns(frames);
  const hasEntities = frames.some((frame) => frame.hasEntities);
  const hasValueRows = frames.some((frame) => frame.hasValueRows);
  const known = hasEntities && hasValueRows ? entitiesByOrigin(context, frames) : undefined;
  const table = listTable(db, columns.length, ', merge_key UNIQUE');
  const fillGaps = ['origin', ...columns.map((_, index) => `c${index}`)].map((name) =>
    raw(`${name} = coalesce(${name}, excluded.${name})`),
  );

  for (const frame of frames) {
    const reader = new FrameReader(catalog, frame);
    const entity = known
      ? sql`coalesce(${reader.entity}, (SELECT entity FROM ${known} WHERE origin = ${reader.origin}))`
      : reader.entity;
    // An entity's several rows within one variable, as after a JOIN, all stay.
    const nth = frame.hasRepeats
      ? sql`row_number() OVER (PARTITION BY ${reader.identity}, ${reader.observation} ORDER BY ${reader.rowid})`
      : raw(1);
    const key = sql`json_array(coalesce(${entity}, ${reader.origin}), ${reader.observation}, ${nth})`;
    const cells = columns.map(({ path, kind }) => {
      const own = frame.columns.find((column) => column.path.key === path.key);
      if (!own) return NULL;
      const value = { sql: reader.cell(own), kind: own.kind, isCheap: true };
      return kind === own.kind ? value.sql : shown(value);
    });
    db.run(sql`INSERT INTO ${table} SELECT ${joined([entity, reader.observation, reader.origin, ...cells, key])}
      FROM ${reader.from} WHERE 1 ORDER BY ${reader.rowid} ON CONFLICT DO UPDATE SET ${joined(fillGaps)}`);
  }
  return {
    ...base,
    table,
    size: db.number(sql`SELECT count(*) FROM ${table}`),
    columns,
    isIdSet: false,
    hasEntities,
    hasValueRows,
    isPerRecord: frames.every((frame) => frame.isPerRecord),
    hasRepeats: frames.some((frame) => frame.hasRepeats || frame.isPerRecord),
  };
}

/** Keeps each entity to the sources and times in which it was found. */
function partsOf({ db }: Context, { table, scope, parts, hasEntities }: Frame): NonNullable<Frame['parts']> {
  return (hasEntities ? (parts ?? [{ ids: table, scope }]) : []).map((part) => {
    const ids = db.idSet();
    db.run(
      sql`INSERT OR IGNORE INTO ${ids} SELECT entity FROM ${table} WHERE ${isIn(raw('entity'), part.ids)}`,
    );
    return { ids, scope: part.scope };
  });
}

/** One part for each scope, however often variables are merged. */
function mergedParts(context: Context, frames: readonly Frame[]): Frame['parts'] {
  const byScope = new Map<string, { ids: Sql; scope: Scope }>();
  for (const part of frames.flatMap((frame) => partsOf(context, frame))) {
    const known = byScope.get(JSON.stringify(part.scope));
    if (known) context.db.run(sql`INSERT OR IGNORE INTO ${known.ids} SELECT entity FROM ${part.ids}`);
    else byScope.set(JSON.stringify(part.scope), part);
  }
  return [...byScope.values()];
}

export function merge(context: Context, frames: readonly Frame[]): Frame {
  const { db } = context;
  const areas = new Map(frames.flatMap(({ scope }) => scope).map((area) => [JSON.stringify(area), area]));
  const base = entityFrame(frames[0]?.type ?? '', db.idSet(), 0, [...areas.values()]);
  if (areas.size > 1) base.parts = mergedParts(context, frames);
  if (frames.every(({ projection }) => projection)) {
    base.offersJoinedFields = frames.some((frame) => frame.offersJoinedFields);
    base.projection = uniquePaths(frames.flatMap(({ projection }) => projection ?? []));
  }
  if (!frames.every(({ isIdSet }) => isIdSet)) return mergeRows(context, frames, base);
  for (const { table } of frames)
    base.size += db.run(sql`INSERT OR IGNORE INTO ${base.table} SELECT entity FROM ${table}`);
  return base;
}
