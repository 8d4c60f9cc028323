import { HuntflowError } from '../../huntflow/errors.ts';
import type { Output } from '../../huntflow/output.ts';
import { inputsOf, itemsOf, referencesOf, type Statement } from '../../huntflow/syntax/ast.ts';
import { parse } from '../../huntflow/syntax/parse.ts';
import type { HuntSession } from '../hunt-session.ts';
import type { CellRun, CellText } from './document.ts';
import type { SqlCells } from './sql-cells.ts';
import { SqlError } from './sql-text.ts';
import { dataStampOf, storeOutput, storeTable } from './stored-outputs.ts';

type Result = Pick<CellRun, 'reads' | 'writes' | 'outputs' | 'error'>;

function namesRead(statement: Statement): string[] {
  const values =
    statement.command === 'apply' ? statement.arguments.flatMap(({ value }) => itemsOf(value)) : [];
  return [
    ...inputsOf(statement).map(({ text }) => text),
    ...referencesOf(statement).map(({ variable }) => variable.text),
    ...(statement.command === 'get' ? statement.sources.map(({ text }) => text) : []),
    ...values.map((item) => (item.kind === 'reference' ? item.variable.text : item.text)),
  ];
}

/** The names that the statements read before they set them. */
function namesTakenIn(statements: readonly Statement[]): Set<string> {
  const taken = new Set<string>();
  const set = new Set<string>();
  for (const statement of statements) {
    for (const name of namesRead(statement)) if (!set.has(name)) taken.add(name);
    if (statement.output) set.add(statement.output).add('_');
  }
  return taken;
}

async function runHuntflow({ interpreter }: HuntSession, text: string): Promise<Result> {
  const versions = (): CellRun['reads'] =>
    interpreter.variables().map(({ name, version }) => ({ name, version }));
  const before = versions();
  let outputs: Output[];
  let error: CellRun['error'];
  try {
    outputs = await interpreter.execute(text);
  } catch (failure) {
    if (!(failure instanceof HuntflowError)) throw failure;
    outputs = failure.outputs;
    error = { message: failure.message, from: failure.from, to: failure.to };
  }
  const taken = outputs.length > 0 ? namesTakenIn(parse(text)) : new Set();
  const earlier = new Map(before.map(({ name, version }) => [name, version]));
  return {
    reads: before.filter(({ name }) => taken.has(name)),
    writes: versions().filter(({ name, version }) => earlier.get(name) !== version),
    outputs: await Promise.all(outputs.map(storeOutput)),
    error,
  };
}

async function runSql(sqlCells: SqlCells, text: string): Promise<Result> {
  const nothing = { reads: [], writes: [], outputs: [] };
  try {
    const page = sqlCells.run(text);
    return page
      ? { ...nothing, outputs: [await storeTable({ ...page, statement: text, warnings: [] })] }
      : nothing;
  } catch (failure) {
    if (!(failure instanceof SqlError)) throw failure;
    return {
      ...nothing,
      error: { message: failure.message, from: failure.span?.from, to: failure.span?.to },
    };
  }
}

/** A mistake in the cell is part of the result. Only a failure of the case itself rejects. */
export function runCell(hunt: HuntSession, sqlCells: SqlCells, { kind, text }: CellText): Promise<CellRun> {
  return hunt.exclusive(async () => ({
    text,
    dataStamp: await dataStampOf(hunt.store),
    ...(await (kind === 'sql' ? runSql(sqlCells, text) : runHuntflow(hunt, text))),
  }));
}
