import type { Value } from '../output.ts';
import { isoTime } from '../time.ts';
import type { Operand, Order, Pattern, Retrieval, Statement, View } from './ast.ts';

/** A statement as `parse` gives it, with Kestrel's keys. A clause that was not written has no key. */
export interface SyntaxTree {
  command: Statement['command'];
  [key: string]: Value | undefined;
}

type Keys = Record<string, Value | undefined>;

const present = (keys: Keys): Record<string, Value> =>
  Object.fromEntries(
    Object.entries(keys).filter((entry): entry is [string, Value] => entry[1] !== undefined),
  );

function operandTree(operand: Operand): Value {
  if (operand.kind === 'list') return operand.items.map(operandTree);
  return operand.kind === 'literal'
    ? operand.value
    : { variable: operand.variable.text, attribute: operand.path.text };
}

function patternTree(pattern: Pattern): Value {
  if (pattern.kind !== 'comparison') return { op: pattern.kind, operands: pattern.parts.map(patternTree) };
  const { type, path, operator, isNegated, operand } = pattern;
  const negated = operator === '=' ? '!=' : operator === 'IS NULL' ? 'IS NOT NULL' : `NOT ${operator}`;
  const value = operand && operandTree(operand);
  return present({ type: type?.text, attribute: path.text, op: isNegated ? negated : operator, value });
}

const orderKeys = (order: Order | undefined): Keys => ({
  attribute: order?.path.text,
  ascending: order?.isAscending,
});

const retrievalKeys = ({ type, where, range, limit }: Retrieval): Keys => ({
  type: type.text,
  where: where && patternTree(where),
  timerange:
    range &&
    ('start' in range
      ? [isoTime(range.start), isoTime(range.stop)]
      : { last_seconds: range.lastMilliseconds / 1000 }),
  limit,
});

const viewKeys = (view: View): Keys => ({
  input: view.input.text,
  transformer: view.transform,
  where: view.where && patternTree(view.where),
  attrs: view.attributes?.map(({ text }) => text).join(','),
  ...orderKeys(view.order),
  limit: view.limit,
  offset: view.offset,
});

/** The `type` of the first item of NEW's data that has one. */
export function typeInData(data: readonly Value[]): string | undefined {
  for (const item of data) {
    const type = typeof item === 'object' && item !== null && !Array.isArray(item) ? item.type : undefined;
    if (typeof type === 'string') return type;
  }
  return undefined;
}

function commandKeys(statement: Statement): Keys {
  switch (statement.command) {
    case 'get': {
      const datasource = statement.sources.map(({ text }) => text).join(',') || undefined;
      return { ...retrievalKeys(statement), datasource };
    }
    case 'find': {
      const { input, relation, isReversed } = statement;
      return { ...retrievalKeys(statement), input: input.text, relation, reversed: isReversed };
    }
    case 'new':
      return { type: typeInData(statement.data) ?? statement.type?.text, data: statement.data };
    case 'load':
      return { path: statement.file.text, type: statement.type?.text };
    case 'sort':
      return { input: statement.input.text, ...orderKeys(statement.order) };
    case 'group': {
      const aggregations = statement.aggregations.map(({ func, path, alias }) => ({
        func,
        attr: path.text,
        alias,
      }));
      return {
        input: statement.input.text,
        attributes: statement.keys.map(({ path, bin }) =>
          bin ? { func: 'bin', attr: path.text, n: bin.size, unit: bin.unit ?? null } : path.text,
        ),
        aggregations: aggregations.length > 0 ? aggregations : undefined,
      };
    }
    case 'join': {
      const { left, right, leftPath, rightPath } = statement;
      return {
        input: left.text,
        input_2: right.text,
        attribute_1: leftPath.text,
        attribute_2: rightPath.text,
      };
    }
    case 'merge':
      return { inputs: statement.inputs.map(({ text }) => text) };
    case 'assign':
      return viewKeys(statement);
    case 'disp': {
      const keys = viewKeys(statement);
      return { ...keys, attrs: keys.attrs ?? '*' };
    }
    case 'info':
      return { input: statement.input.text };
    case 'describe':
      return { input: statement.input.text, attribute: statement.path.text };
    case 'save':
      return { input: statement.input.text, path: statement.file.text };
    case 'apply':
      return {
        analytics_uri: statement.uri.text,
        inputs: statement.inputs.map(({ text }) => text),
        arguments: Object.fromEntries(
          statement.arguments.map(({ name, value }) => [name.text, operandTree(value)]),
        ),
      };
  }
}

export function syntaxTree(statement: Statement): SyntaxTree {
  return { command: statement.command, ...present({ output: statement.output, ...commandKeys(statement) }) };
}
