import { EMPTY, raw, sql, valueList, type Sql, type Test } from '../sql/fragment.ts';
import { scalarsOf } from '../sql/values.ts';
import type { Operator, Scalar } from '../syntax/ast.ts';
import { shown, type Expression } from './expression.ts';
import { instantIn, matcherFor, spellings } from './matchers.ts';

/** SQLite's own LIKE ignores case only in ASCII, and refuses long patterns. */
const NATIVE_LIKE = /^[ -~]{0,1000}$/;

/** A condition in plain SQL that agrees with the matcher on the values for which `when` holds. */
interface Shortcut {
  when: Sql;
  then: Sql;
}

function shortcut(
  { sql: value, kind }: Expression,
  operator: Operator,
  operands: Scalar[],
): Shortcut | undefined {
  // In SQLite's order, numbers come before all text and text before all BLOBs.
  const [isNumber, isText, isScalar] = [
    sql`${value} < ''`,
    sql`typeof(${value}) = 'text'`,
    sql`${value} < x''`,
  ];
  const isEquality = operator === '=' || operator === 'IN';
  const isOrder = /^[<>]/.test(operator);
  const instants = operands.flatMap((operand) => instantIn(operand) ?? []);
  const [operand = ''] = operands;

  if (kind === 'time' && instants.length === operands.length) {
    if (isEquality) return { when: isNumber, then: sql`${value} IN ${valueList(instants)}` };
    if (isOrder) return { when: isNumber, then: sql`${value} ${raw(operator)} ${instants[0] ?? null}` };
  }
  if (kind === 'time' || kind === 'id' || instants.length > 0) return undefined;
  if (isEquality) {
    const texts = operands.flatMap(spellings);
    const numbers = texts.filter((text) => String(Number(text)) === text).map(Number);
    return {
      when: isScalar,
      then: sql`${value} IN ${valueList([...texts, ...numbers.filter(Number.isFinite)])}`,
    };
  }
  if (isOrder && typeof operand !== 'boolean') {
    return {
      when: typeof operand === 'number' ? isNumber : isText,
      then: sql`${value} ${raw(operator)} ${operand}`,
    };
  }
  if (operator === 'LIKE' && NATIVE_LIKE.test(String(operand))) {
    return { when: isText, then: sql`${value} LIKE ${String(operand)}` };
  }
  return undefined;
}

/** A condition that holds when any element of the value passes. It never holds for a missing value. */
export function compare(
  expression: Expression,
  operator: Operator,
  isNegated: boolean,
  operands: Scalar[],
): Sql {
  const matcher = matcherFor(operator, operands);
  const test: Test = (value) => scalarsOf(value).some((scalar) => matcher(scalar) !== isNegated);
  const general = sql`satisfies(${test}, ${shown(expression)})`;
  if (!expression.isCheap) return general;
  const quick = shortcut(expression, operator, operands);
  const first = quick ? sql`WHEN ${quick.when} THEN ${raw(isNegated ? 'NOT' : '')} (${quick.then})` : EMPTY;
  return sql`CASE ${first} WHEN ${expression.sql} NOT NULL THEN ${general} END`;
}
