import type { Value } from '../output.ts';
import { joined, raw, sql, type Sql } from '../sql/fragment.ts';
import { toSql } from '../sql/values.ts';
import type { Path } from '../syntax/path.ts';
import { decode } from './expression.ts';
import {
  FIXED_COLUMNS,
  FrameReader,
  listTable,
  valueFrame,
  type Column,
  type Context,
  type Frame,
} from './frame.ts';

export interface Rows {
  rows: Value[][];
  entityIds: (number | null)[];
}

/** Reads attributes in the frame's order. */
export function readRows(
  { db, catalog }: Context,
  frame: Frame,
  paths: Path[],
  offset = 0,
  limit = -1,
): Rows {
  const reader = new FrameReader(catalog, frame);
  const expressions = paths.map((path) => reader.attribute(path));
  // Skipping in the bare table spares the lookups for the rows that are skipped.
  const start: Sql =
    offset > 0
      ? sql`${reader.rowid} >= (SELECT rowid FROM ${frame.table} ORDER BY 1 LIMIT 1 OFFSET ${offset})`
      : raw(1);
  const read: Rows = { rows: [], entityIds: [] };
  db.each(
    sql`SELECT ${joined([reader.entity, ...expressions.map((each) => each.sql)])} FROM ${reader.from}
      WHERE ${start} ORDER BY ${reader.rowid} LIMIT ${limit}`,
    (row) => {
      read.entityIds.push(row[0] as number | null);
      read.rows.push(
        expressions.map(({ kind }, index) => decode(catalog.store, row[index + 1] ?? null, kind)),
      );
    },
  );
  return read;
}

export function distinctValues({ db, catalog }: Context, frame: Frame, path: Path): Value[] {
  const reader = new FrameReader(catalog, frame);
  const { sql: value, kind } = reader.attribute(path);
  return db
    .all(sql`SELECT DISTINCT ${value} FROM ${reader.from}`)
    .flatMap(([cell = null]) => (cell === null ? [] : [decode(catalog.store, cell, kind)]));
}

/** Each row is its origin and then one value for each column. */
export function frameFromRows({ db }: Context, type: string, columns: Column[], rows: Value[][]): Frame {
  const table = listTable(db, columns.length);
  const stored = rows.map((row) => [null, null, ...row.map(toSql)]);
  db.insertAll(table, FIXED_COLUMNS.length + columns.length, stored);
  const hasRepeats = new Set(rows.map(([origin]) => origin)).size < rows.length;
  return { ...valueFrame(type, table, rows.length, columns), hasRepeats };
}
