import { Mistake } from '../errors.ts';
import { joined, raw, sql, type Sql } from '../sql/fragment.ts';
import { UNIT_MILLISECONDS, type Aggregation, type GroupKey, type StatementOf } from '../syntax/ast.ts';
import { dataPath, parsePath, type Path } from '../syntax/path.ts';
import { allPaths, uniquePaths, warnOfMissing, withValues } from './attributes.ts';
import { EntityReader, Joins } from './entity-reader.ts';
import { asInstant, asNumber, shown, shownKind, sortKey, type Expression } from './expression.ts';
import { FrameReader, listTable, valueFrame, type Column, type Context, type Frame } from './frame.ts';
import { ALWAYS_SIGHTED } from './search.ts';
import { tallyReferences } from './tally.ts';

/** Without WITH, these keep their names. */
const SPECIAL_AGGREGATES = new Map<string, Aggregation['func']>([
  ['start', 'min'],
  ['first_observed', 'min'],
  ['end', 'max'],
  ['last_observed', 'max'],
  ['number_observed', 'sum'],
]);

const keyName = ({ path, bin }: GroupKey): Path => (bin ? parsePath(`${path.text}_bin`, path.span) : path);

function keyOf(reader: FrameReader, { path, bin }: GroupKey): Expression {
  let value = reader.attribute(path);
  if (path.text.includes('[*]')) {
    const list = shown(value);
    const element = reader.joins.add((alias) => sql`LEFT JOIN json_each(items_of(${list})) ${alias}`);
    value = { sql: sql`${element}.value`, kind: shownKind(value.kind), isCheap: true };
  }
  if (!bin) return value;
  if (!bin.unit && value.kind === 'time') {
    throw new Mistake(
      `"${path.text}" is a time, so its bins need a unit: BIN(${path.text}, ${bin.size}m).`,
      path.span,
    );
  }
  if (!bin.unit) return { sql: sql`bin_of(${value.sql}, ${bin.size})`, kind: 'plain', isCheap: false };
  const milliseconds = bin.size * UNIT_MILLISECONDS[bin.unit];
  return { sql: sql`bin_of(${asInstant(value)}, ${milliseconds})`, kind: 'time', isCheap: false };
}

/** Rows without a stored entity have no `id` to show, but can be counted by it. */
const countsRows = (frame: Frame, { func, path }: Aggregation): boolean =>
  path.key === 'id' &&
  (func === 'count' || func === 'nunique') &&
  !frame.columns.some((each) => each.path.key === 'id');

function aggregate(reader: FrameReader, aggregation: Aggregation): Expression {
  const { func, path } = aggregation;
  const result = (value: Sql, kind: Expression['kind'] = 'plain'): Expression => ({
    sql: value,
    kind,
    isCheap: false,
  });
  if (countsRows(reader.frame, aggregation)) {
    return result(func === 'count' ? sql`count(*)` : sql`count(DISTINCT ${reader.identity})`);
  }
  const value = reader.attribute(path);
  if (func === 'count') return result(sql`count(${value.sql})`);
  if (func === 'nunique') return result(sql`count(DISTINCT ${value.sql})`);
  if (func === 'min' || func === 'max') {
    return result(
      sql`unsortable(${raw(func)}(${sortKey(value)}))`,
      value.kind === 'id' ? 'plain' : value.kind,
    );
  }
  if (value.kind === 'id' || (value.kind === 'time' && func === 'sum')) {
    throw new Mistake(`${func.toUpperCase()} needs numbers, and "${path.text}" holds none.`, path.span);
  }
  // A sum of floating-point numbers cannot overflow.
  return result(sql`${raw(func)}(${asNumber(value)} + 0.0)`, value.kind === 'time' ? 'time' : 'plain');
}

/** The keys and then the aggregates, over the rows of `from`. */
interface Grouping {
  values: Expression[];
  from: Sql;
}

function byRow({ catalog }: Context, frame: Frame, keys: GroupKey[], aggregations: Aggregation[]): Grouping {
  const reader = new FrameReader(catalog, frame);
  const values = [
    ...keys.map((key) => keyOf(reader, key)),
    ...aggregations.map((each) => aggregate(reader, each)),
  ];
  return { values, from: reader.from };
}

/**
 * Counting by an attribute of a referenced entity need not sort every row: the rows are tallied by
 * the reference, an integer, and only its targets are looked up and grouped.
 */
function countedByReference(
  { db, catalog }: Context,
  frame: Frame,
  keys: GroupKey[],
  aggregations: Aggregation[],
): Grouping | undefined {
  const [key, ...others] = keys;
  const onlyCounts = aggregations.every((each) => each.func === 'count' && countsRows(frame, each));
  if (!key || key.bin || others.length > 0 || !onlyCounts || !frame.isIdSet || frame.projection)
    return undefined;
  const { types, rest } = catalog.follow(frame.type, key.path.steps);
  const steps = key.path.steps.slice(0, -rest.length);
  const reader = new FrameReader(catalog, frame);
  const { sql: id, kind } = reader.entities.attribute(steps);
  if (kind !== 'id' || key.path.text.includes('[*]') || steps.some((step) => step.endsWith('_refs')))
    return undefined;

  // These are about as many as the rows, so a tally would gain nothing.
  if (types.some((type) => ALWAYS_SIGHTED.has(type))) return undefined;

  const tally = tallyReferences(db, reader, id);
  const joins = new Joins();
  const target = new EntityReader(catalog, joins, sql`nullif(CAST(t.key AS INTEGER), 0)`, types);
  const count: Expression = { sql: sql`sum(t.value)`, kind: 'plain', isCheap: false };
  return {
    values: [target.attribute(rest), ...aggregations.map(() => count)],
    from: sql`${tally} t ${joins.sql}`,
  };
}

function holdsIntegers({ db, catalog }: Context, frame: Frame, path: Path): boolean {
  const reader = new FrameReader(catalog, frame);
  const { sql: value, kind } = reader.attribute(path);
  const isInteger = sql`${value} < '' AND ${value} = CAST(${value} AS INTEGER)`;
  return (
    (kind === 'plain' || kind === 'field') &&
    db.number(sql`SELECT EXISTS (SELECT 1 FROM ${reader.from} WHERE NOT (${isInteger}))`) === 0 &&
    db.number(sql`SELECT EXISTS (SELECT 1 FROM ${reader.from} WHERE ${value} NOT NULL)`) === 1
  );
}

function automaticAggregations(context: Context, frame: Frame, keys: GroupKey[]): Aggregation[] {
  const possible = frame.hasEntities && !frame.projection ? context.catalog.attributes([frame.type]) : [];
  const paths = uniquePaths([
    ...allPaths(context, frame, false),
    ...possible.filter((name) => !name.startsWith('x_')).map(dataPath),
    ...keys.map(({ path }) => path),
  ]);
  return paths
    .filter(({ key }) => key !== 'id' && key !== 'type')
    .map((path): Aggregation => {
      const special = SPECIAL_AGGREGATES.get(path.key);
      if (special) return { func: special, path, alias: path.text };
      const isQuantity = !/(_port|(^|[._])p?pid)$/.test(path.key) && holdsIntegers(context, frame, path);
      return {
        func: isQuantity ? 'avg' : 'nunique',
        path,
        alias: `${isQuantity ? 'mean' : 'unique'}_${path.key}`,
      };
    })
    .filter(({ alias }) => !keys.some((key) => keyName(key).key === alias));
}

function columnNames(keys: GroupKey[], aggregations: Aggregation[], isWritten: boolean): Path[] {
  const names = [
    ...keys.map(keyName),
    ...aggregations.map(({ alias, path }) => (isWritten ? parsePath(alias, path.span) : dataPath(alias))),
  ];
  const repeated = names.find((name, index) => names.findIndex(({ key }) => key === name.key) < index);
  if (repeated)
    throw new Mistake(`Two columns would be named "${repeated.text}". Rename one with AS.`, repeated.span);
  return names;
}

/** `originPrefix` tells these rows from those of every other variable. */
export function group(context: Context, statement: StatementOf<'group'>, originPrefix: string): Frame {
  const { db } = context;
  const { keys, input } = statement;
  const frame = context.frameOf(input.text);
  const isWritten = statement.aggregations.length > 0;
  const aggregations = isWritten ? statement.aggregations : automaticAggregations(context, frame, keys);
  const names = columnNames(keys, aggregations, isWritten);
  const used = [...keys, ...statement.aggregations.filter((each) => !countsRows(frame, each))];
  warnOfMissing(context, frame, input.text, uniquePaths(used.map(({ path }) => path)));

  const { values, from } =
    countedByReference(context, frame, keys, aggregations) ?? byRow(context, frame, keys, aggregations);
  const grouped = sql`SELECT ${joined(values.map((value, index) => sql`${value.sql} AS ${raw(`g${index}`)}`))}
    FROM ${from} GROUP BY ${joined(keys.map((_, index) => raw(index + 1)))}`;

  const results = values.map((value, index) => {
    const text = shown({ ...value, sql: raw(`g${index}`) });
    return keys[index]?.bin?.unit ? sql`replace(${text}, '.000Z', 'Z')` : text;
  });
  const origin = joined(
    [sql`${originPrefix}`, ...keys.map((_, index) => raw(`quote(g${index})`))],
    " || ',' || ",
  );
  const table = listTable(db, names.length);
  const size = db.run(sql`INSERT INTO ${table}
    SELECT NULL, NULL, ${origin}, ${joined(results)} FROM (${grouped})`);
  const columns = names.map((path, index): Column => ({
    path,
    kind: shownKind(values[index]?.kind ?? 'plain'),
  }));
  const result = valueFrame(frame.type, table, size, columns);

  for (const key of keys.filter(({ bin }) => bin && size > 0)) {
    if (withValues(context, result, [keyName(key)]).length > 0) continue;
    context.warn(`"${key.path.text}" holds no ${key.bin?.unit ? 'times' : 'numbers'} to put in bins.`);
  }
  return result;
}
