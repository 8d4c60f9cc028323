import {
  AnalyticError,
  type AddedColumns,
  type AnalyticInput,
  type AnalyticsHost,
  type ApplyResult,
} from '../apply-contract.ts';
import { Mistake } from '../errors.ts';
import type { Span, Value } from '../output.ts';
import { joined, raw, sql } from '../sql/fragment.ts';
import { toSql } from '../sql/values.ts';
import type { Operand, StatementOf } from '../syntax/ast.ts';
import { dataPath, parsePath } from '../syntax/path.ts';
import { allPaths, uniquePaths, warnOfMissing } from './attributes.ts';
import { EntityReader } from './entity-reader.ts';
import { FrameReader, listTable, type Column, type Context, type Frame } from './frame.ts';
import { joinRecords } from './records.ts';
import { distinctValues, readRows } from './rows.ts';
import { observedTimes } from './scope.ts';
import { search } from './search.ts';

type Apply = StatementOf<'apply'>;

const promised = <T>(work: () => T): Promise<T> => new Promise((resolve) => resolve(work()));

const rowidsOf = ({ db }: Context, frame: Frame): number[] =>
  db.all(sql`SELECT rowid FROM ${frame.table} ORDER BY 1`).map(([rowid]) => Number(rowid));

function sightingsOf(context: Context, frame: Frame): { rows: number[]; times: number[] } {
  const found = { rows: [] as number[], times: [] as number[] };
  const reader = new FrameReader(context.catalog, frame);
  const record = new EntityReader(context.catalog, reader.joins, joinRecords(context, reader), []);
  let [position, lastRowid] = [-1, NaN];
  context.db.each(
    sql`SELECT ${reader.rowid}, ${record.id}, ${observedTimes(record).first} FROM ${reader.from} ORDER BY 1`,
    ([rowid, observation, time]) => {
      if (rowid !== lastRowid) position++;
      lastRowid = Number(rowid);
      if (observation === null) return;
      found.rows.push(position);
      found.times.push(typeof time === 'number' ? time : NaN);
    },
  );
  return found;
}

function analyticInput(context: Context, name: string, frame: Frame, loaded: number[]): AnalyticInput {
  const { type, size } = frame;
  const everything = (): AnalyticInput =>
    analyticInput(context, name, search(context, { type, scope: [{ sources: loaded }] }), loaded);
  return {
    name,
    type,
    size,
    attributes: () => promised(() => allPaths(context, frame).map(({ text }) => text)),
    column: (path) =>
      promised(() => readRows(context, frame, [parsePath(path)]).rows.map(([value = null]) => value)),
    sightings: () => promised(() => sightingsOf(context, frame)),
    population: () => promised(() => (frame.hasEntities ? everything() : undefined)),
  };
}

function argumentValue(context: Context, operand: Operand, isVariable: (name: string) => boolean): Value {
  if (operand.kind === 'literal') return operand.value;
  if (operand.kind === 'list')
    return operand.items.flatMap((item) => argumentValue(context, item, isVariable));
  const { variable, path } = operand;
  // Such as `dst_ref.value` or `iocs.csv`.
  if (!isVariable(variable.text)) return `${variable.text}.${path.text}`;
  const frame = context.frameOf(variable.text);
  warnOfMissing(context, frame, variable.text, [path]);
  return distinctValues(context, frame, path);
}

function placeOf(statement: Apply, { place }: AnalyticError): Span {
  if (place === 'uri') return statement.uri.span;
  const name =
    'input' in place
      ? statement.inputs.find(({ text }) => text === place.input)
      : statement.arguments.find((each) => each.name.text.toLowerCase() === place.argument.toLowerCase())
          ?.name;
  return (name ?? statement.uri).span;
}

export async function runAnalytic(
  context: Context,
  analytics: AnalyticsHost,
  statement: Apply,
  loaded: number[],
  isVariable: (name: string) => boolean,
): Promise<ApplyResult> {
  const inputNamed = (name: string): AnalyticInput =>
    analyticInput(context, name, context.frameOf(name), loaded);
  try {
    const result = await analytics.run({
      uri: statement.uri.text,
      inputs: statement.inputs.map(({ text }) => inputNamed(text)),
      arguments: new Map(
        statement.arguments.map(({ name, value }) => [name.text, argumentValue(context, value, isVariable)]),
      ),
      variable: (name) => promised(() => (isVariable(name) ? inputNamed(name) : undefined)),
    });
    for (const warning of result.warnings) context.warn(warning);
    return result;
  } catch (error) {
    throw error instanceof AnalyticError ? new Mistake(error.message, placeOf(statement, error)) : error;
  }
}

export function withColumns(context: Context, frame: Frame, addedColumns: AddedColumns): Frame {
  const { db, catalog } = context;
  const lists = Object.values(addedColumns);
  if (lists.length === 0) return frame;
  const added = Object.keys(addedColumns).map((name): Column => ({ path: dataPath(name), kind: 'plain' }));
  const isAdded = (key: string): boolean => added.some(({ path }) => path.key === key);
  const kept = frame.columns.filter(({ path }) => !isAdded(path.key));

  const names = added.map((_, index) => `a${index}`);
  const values = db.table(`(position INTEGER PRIMARY KEY, ${names.join(', ')})`);
  const rows = rowidsOf(context, frame).map((rowid, index) => [
    rowid,
    ...lists.map((list) => toSql(list[index] ?? null)),
  ]);
  db.insertAll(values, names.length + 1, rows);

  const reader = new FrameReader(catalog, frame);
  const table = listTable(db, kept.length + added.length);
  db.run(sql`INSERT INTO ${table} SELECT ${reader.row(kept)}, ${joined(names.map(raw))}
    FROM ${reader.table} CROSS JOIN ${values} ON position = ${reader.rowid} ORDER BY ${reader.rowid}`);
  return {
    ...frame,
    table,
    columns: [...kept, ...added],
    projection: frame.projection && uniquePaths([...frame.projection, ...added.map(({ path }) => path)]),
    emptied: frame.emptied?.filter((key) => !isAdded(key)),
    isIdSet: false,
  };
}
