/** From a row of a GROUP back to the entities that it counts. */
import { isoTime } from '../../exchange/ways-out/entities.ts';
import type { Value, VariableInfo } from '../../huntflow/output.ts';
import { UNIT_MILLISECONDS, type GroupKey, type StatementOf } from '../../huntflow/syntax/ast.ts';
import { parse } from '../../huntflow/syntax/parse.ts';
import type { HuntSession } from '../hunt-session.ts';
import { displayStatement } from './display.ts';
import { unusedName } from './pivots.ts';
import { literalOf } from './selection.ts';

function conditionOf({ path, bin }: GroupKey, row: ReadonlyMap<string, Value>): string | undefined {
  const name = path.text;
  const value = row.get(bin ? `${name}_bin` : name);
  if (value === undefined) return undefined;
  if (value === null) return `${name} IS NULL`;
  if (!bin) {
    const literal = typeof value === 'boolean' ? String(value) : literalOf(value);
    return literal && `${name} = ${literal}`;
  }
  if (typeof value === 'number') return `${name} >= ${value} AND ${name} < ${value + bin.size}`;
  if (typeof value !== 'string' || !bin.unit) return undefined;
  const stop = isoTime(Date.parse(value) + bin.size * UNIT_MILLISECONDS[bin.unit]);
  return `${name} >= t'${value}' AND ${name} < t'${stop}'`;
}

/** The GROUP behind a variable and its input, unless a name on the way has since been given another value. */
function groupBehind(
  hunt: HuntSession,
  variable: VariableInfo,
): [StatementOf<'group'>, VariableInfo] | undefined {
  if (!['group', 'sort', 'assign'].includes(variable.command)) return undefined;
  const [statement] = parse(variable.statement);
  const input = statement && 'input' in statement ? hunt.symtable.get(statement.input.text) : undefined;
  if (!input || input.version >= variable.version) return undefined;
  return statement?.command === 'group' ? [statement, input] : groupBehind(hunt, input);
}

/** `versions` are those that the variables had when the DISP ran. */
export function groupMembersHuntflow(
  hunt: HuntSession,
  dispStatement: string,
  versions: readonly { name: string; version: number }[],
  row: ReadonlyMap<string, Value>,
): string | undefined {
  const [disp] = parse(dispStatement);
  const shown = disp?.command === 'disp' ? hunt.symtable.get(disp.input.text) : undefined;
  if (!shown || versions.findLast(({ name }) => name === shown.name)?.version !== shown.version)
    return undefined;
  const [group, input] = groupBehind(hunt, shown) ?? [];
  const conditions = group?.keys.map((key) => conditionOf(key, row));
  if (!input || !conditions || conditions.includes(undefined)) return undefined;
  const name = unusedName('members', new Set(hunt.symtable.keys()));
  return `${name} = ${input.name} WHERE ${conditions.join(' AND ')}\n${displayStatement(hunt.store, name, input.type)}`;
}
