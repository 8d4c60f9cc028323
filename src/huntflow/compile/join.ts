import { Mistake } from '../errors.ts';
import { MAX_JOINED_ROWS } from '../limits.ts';
import { joined, sql, type Sql } from '../sql/fragment.ts';
import type { StatementOf } from '../syntax/ast.ts';
import { dataPath, type Path } from '../syntax/path.ts';
import { allPaths, uniquePaths, warnOfMissing, withValues } from './attributes.ts';
import { Joins } from './entity-reader.ts';
import { shown, shownKind } from './expression.ts';
import {
  FrameReader,
  joinedFieldColumns,
  listTable,
  type Column,
  type Context,
  type Frame,
} from './frame.ts';

/** The rowids of a frame by key. Values join when `=` would call them equal. */
function keyed({ db, catalog }: Context, frame: Frame, path: Path): Sql {
  const reader = new FrameReader(catalog, frame);
  const table = db.table('(key, position, PRIMARY KEY (key, position)) WITHOUT ROWID');
  db.run(sql`INSERT OR IGNORE INTO ${table} SELECT k.value, ${reader.rowid}
    FROM ${reader.from} CROSS JOIN json_each(join_keys(${shown(reader.attribute(path))})) k`);
  return table;
}

/** Original fields are too many and too slow to copy, so a joined row keeps the entities that have them. */
function fieldHolders(
  { catalog }: Context,
  row: FrameReader,
  firstIndex: number,
): { column: Column; id: Sql }[] {
  const { type, hasEntities, projection } = row.frame;
  const hasFields = hasEntities && !projection && catalog.originalFields([type]).length > 0;
  return [
    ...(hasFields ? [{ fieldsOf: type, id: row.entity }] : []),
    ...joinedFieldColumns(row.frame).map((column) => ({ fieldsOf: column.fieldsOf, id: row.cell(column) })),
  ].map(({ fieldsOf, id }, index) => ({
    column: { path: dataPath(`\0${fieldsOf} ${firstIndex + index}`), kind: 'id', fieldsOf },
    id,
  }));
}

export function join(context: Context, statement: StatementOf<'join'>): Frame {
  const { db, catalog } = context;
  const [left, right] = [context.frameOf(statement.left.text), context.frameOf(statement.right.text)];
  warnOfMissing(context, left, statement.left.text, [statement.leftPath]);
  warnOfMissing(context, right, statement.right.text, [statement.rightPath]);
  const [leftKeys, rightKeys] = [
    keyed(context, left, statement.leftPath),
    keyed(context, right, statement.rightPath),
  ];

  const tally = (keys: Sql): Sql => sql`(SELECT key, count(*) AS n FROM ${keys} GROUP BY key)`;
  const pairCount = db.number(
    sql`SELECT total(l.n * r.n) FROM ${tally(leftKeys)} l JOIN ${tally(rightKeys)} r USING (key)`,
  );
  if (pairCount > MAX_JOINED_ROWS) {
    const [rows, limit] = [pairCount, MAX_JOINED_ROWS].map((count) => count.toLocaleString('en'));
    throw new Mistake(
      `This JOIN would give ${rows} rows; the limit is ${limit}. Filter or GROUP a side first.`,
      statement.span,
    );
  }
  const pairs = db.table('(l, r, PRIMARY KEY (l, r)) WITHOUT ROWID');
  db.run(
    sql`INSERT OR IGNORE INTO ${pairs} SELECT l.position, r.position FROM ${leftKeys} l JOIN ${rightKeys} r USING (key)`,
  );

  const offered = allPaths(context, right).filter(({ key }) => key !== 'id' && key !== 'type');
  const shared = withValues(context, left, offered);
  const taken = offered.filter((path) => !shared.includes(path));
  const isTaken = (key: string): boolean => taken.some((path) => path.key === key);
  const kept = left.columns.filter(({ path }) => !isTaken(path.key));

  const joins = new Joins();
  const [leftRow, rightRow] = [
    new FrameReader(catalog, left, 't', joins),
    new FrameReader(catalog, right, 'u', joins),
  ];
  const added = taken.map((path) => ({ path, value: rightRow.attribute(path) }));
  const holders = fieldHolders(context, rightRow, left.columns.filter(({ fieldsOf }) => fieldsOf).length);
  const table = listTable(db, kept.length + added.length + holders.length);
  const size = db.run(sql`INSERT INTO ${table}
    SELECT ${joined([leftRow.row(kept), ...added.map(({ value }) => shown(value)), ...holders.map(({ id }) => id)])} FROM ${pairs} p
    CROSS JOIN ${leftRow.table} ON ${leftRow.rowid} = p.l CROSS JOIN ${rightRow.table} ON ${rightRow.rowid} = p.r
    ${joins.sql} ORDER BY p.l, p.r`);
  return {
    ...left,
    table,
    size,
    columns: [
      ...kept,
      ...added.map(({ path, value }) => ({ path, kind: shownKind(value.kind) })),
      ...holders.map(({ column }) => column),
    ],
    offersJoinedFields: left.offersJoinedFields || (left.projection && holders.length > 0),
    projection: left.projection && uniquePaths([...left.projection, ...taken]),
    emptied: left.emptied?.filter((key) => !isTaken(key)),
    isIdSet: false,
    hasRepeats: true,
  };
}
