import type { PageRequest } from '../output.ts';
import { anyOf, joined, raw, sql, type Sql, type Test } from '../sql/fragment.ts';
import { scalarsOf } from '../sql/values.ts';
import type { View } from '../syntax/ast.ts';
import type { Path } from '../syntax/path.ts';
import { allPaths } from './attributes.ts';
import { shown } from './expression.ts';
import { FrameReader, hasJoinedFields, listTable, valueFrame, type Context, type Frame } from './frame.ts';
import { isIn } from './scope.ts';
import { arrange, view } from './view.ts';

/** What a DISP shows. Its cells are read a page at a time. */
export interface Table {
  frame: Frame;
  paths: Path[];
}

/** Rows that show their entity's id can only be alike in the columns that the frame holds itself. */
function withoutRepeatedEntities(context: Context, frame: Frame, paths: Path[]): Frame {
  if (!frame.hasRepeats) return frame;
  const reader = new FrameReader(context.catalog, frame);
  const own = frame.columns.filter(({ path }) =>
    paths.some(({ key }) => `${key}.`.startsWith(`${path.key}.`)),
  );
  const firsts = context.db.idSet();
  context.db.run(sql`INSERT INTO ${firsts} SELECT min(${reader.rowid}) FROM ${reader.from}
    GROUP BY ${joined([reader.entity, ...own.map((column) => reader.cell(column))])}`);
  return arrange(context, frame, { condition: ({ rowid }) => isIn(rowid, firsts) });
}

/** The first of each set of equal rows, without those that are all null. */
function distinctRows({ db, catalog }: Context, frame: Frame, paths: Path[]): Frame {
  const reader = new FrameReader(catalog, frame);
  const values = paths.map((path, index) => ({ path, ...reader.attribute(path), name: raw(`d${index}`) }));
  const names = joined(values.map(({ name }) => name));
  const table = listTable(db, paths.length);
  const size = db.run(sql`INSERT INTO ${table} SELECT entity, NULL, NULL, ${names} FROM (
      SELECT ${joined(values.map((value) => sql`${value.sql} AS ${value.name}`))},
        min(${reader.rowid}) AS position, ${reader.entity} AS entity
      FROM ${reader.from} GROUP BY ${joined(values.map((_, index) => raw(index + 1)))})
    WHERE coalesce(${names}, NULL) NOT NULL ORDER BY position`);
  return valueFrame(
    frame.type,
    table,
    size,
    values.map(({ path, kind }) => ({ path, kind })),
  );
}

export function display(context: Context, statement: View): Table {
  const frame = view(context, statement);
  const paths = allPaths(context, frame);
  if (paths.length === 0) return { frame: { ...frame, table: context.db.idSet(), size: 0 }, paths };
  const showsEntities =
    !frame.hasValueRows &&
    !(frame.projection && hasJoinedFields(frame)) &&
    paths.some(({ key }) => key === 'id');
  return { frame: (showsEntities ? withoutRepeatedEntities : distinctRows)(context, frame, paths), paths };
}

function holdsText(reader: FrameReader, paths: Path[], text: string): Sql {
  const wanted = text.toLowerCase();
  const test: Test = (value) =>
    scalarsOf(value).some((scalar) => String(scalar).toLowerCase().includes(wanted));
  // Working out every row's id is slow, so that is done only for text that looks like part of one.
  const mayBeId = /--|^[\da-f-]{8,}$/.test(wanted);
  const values = paths.map((path) => reader.attribute(path)).filter(({ kind }) => kind !== 'id' || mayBeId);
  return anyOf(values.map((value) => sql`satisfies(${test}, ${shown(value)})`));
}

/** The table's rows as a grid has sorted and filtered them. */
export function rearrange(context: Context, { frame, paths }: Table, { sort, filter }: PageRequest): Frame {
  const path = sort && paths.find(({ text }) => text === sort.column);
  if (sort && !path) throw new Error(`The table has no column "${sort.column}".`);
  return arrange(context, frame, {
    condition: filter ? (reader) => holdsText(reader, paths, filter) : undefined,
    order: path && { path, isAscending: sort.ascending },
  });
}
