import type { Relation } from '../../entities/relations.ts';
import { Mistake } from '../errors.ts';
import type { Value } from '../output.ts';
import {
  itemsOf,
  UNIT_MILLISECONDS,
  type Aggregation,
  type Command,
  type GroupKey,
  type Name,
  type Operand,
  type Order,
  type Range,
  type Retrieval,
  type Statement,
  type Transform,
  type View,
} from './ast.ts';
import { NodeReader } from './node-reader.ts';
import { readInstant, readJson, readOperand, readReference, readWhere, unquote } from './read-values.ts';
import { scan } from './scan.ts';
import { syntaxMistake } from './syntax-error.ts';

const WITHOUT_OUTPUT = new Set(['disp', 'info', 'describe', 'save', 'apply']);

const unitOf = (node: NodeReader): keyof typeof UNIT_MILLISECONDS =>
  node.text.charAt(0).toLowerCase() as keyof typeof UNIT_MILLISECONDS;
const unquotedName = (node: NodeReader): Name => ({ text: unquote(node.text), span: node.span });
const variableOf = (node: NodeReader, index = 0): Name => node.required('Variable', index).name;

function readCount(clause: NodeReader | undefined): number | undefined {
  return clause && Math.min(Number(clause.required('Count').text), Number.MAX_SAFE_INTEGER);
}

function readRange(node: NodeReader | undefined): Range | undefined {
  if (!node) return undefined;
  const { span } = node;
  const unit = node.optional('Unit');
  if (unit) return { span, lastMilliseconds: (readCount(node) ?? 0) * UNIT_MILLISECONDS[unitOf(unit)] };
  return { span, start: readInstant(node.required('Time', 0)), stop: readInstant(node.required('Time', 1)) };
}

const readRetrieval = (node: NodeReader): Retrieval => ({
  type: node.required('TypeName').name,
  where: readWhere(node),
  range: readRange(node.optional('Range')),
  limit: readCount(node.optional('Limit')),
});

const readOrder = (node: NodeReader): Order => ({
  path: node.required('Attribute').path,
  isAscending: node.optional('Direction')?.text.toUpperCase() === 'ASC',
});

function readView(node: NodeReader): View {
  const order = node.optional('Order');
  return {
    input: variableOf(node),
    transform: node.optional('Transform')?.text.toUpperCase() as Transform | undefined,
    where: readWhere(node),
    attributes: node
      .optional('Attributes')
      ?.list('Attribute')
      .map(({ path }) => path),
    order: order && readOrder(order),
    limit: readCount(node.optional('Limit')),
    offset: readCount(node.optional('Offset')),
  };
}

function readKey(node: NodeReader): GroupKey {
  if (node.kind === 'Attribute') return { path: node.path };
  const number = node.required('Number');
  const size = Number(number.text);
  if (!(size > 0 && Number.isFinite(size)))
    throw new Mistake('The size of a bin must be above 0.', number.span);
  const unit = node.optional('Unit');
  return { path: node.required('Attribute').path, bin: { size, unit: unit && unitOf(unit) } };
}

function readAggregation(node: NodeReader): Aggregation {
  const func = node.required('Aggregate').text.toLowerCase() as Aggregation['func'];
  const { path } = node.required('Attribute');
  return { func, path, alias: node.optional('Alias')?.text ?? `${func}_${path.text}` };
}

function readArgument(node: NodeReader): { name: Name; value: Operand } {
  const values = node.children.slice(2).map(readOperand);
  const list: Operand = { kind: 'list', items: values.flatMap(itemsOf), span: node.span };
  return { name: node.required('ArgumentName').name, value: values.length > 1 ? list : (values[0] ?? list) };
}

function readCommand(node: NodeReader): Command {
  switch (node.kind) {
    case 'Get': {
      const sources = node
        .list('Source')
        .map((each) => ({ ...unquotedName(each), isQuoted: /['"]$/.test(each.text) }));
      return { command: 'get', sources, ...readRetrieval(node) };
    }
    case 'Find': {
      const relation = node.required('Relation');
      const by = node.optional('BY');
      return {
        command: 'find',
        relation: relation.text.toLowerCase() as Relation,
        relationSpan: { from: relation.span.from, to: (by ?? relation).span.to },
        isReversed: by !== undefined,
        input: variableOf(node),
        ...readRetrieval(node),
      };
    }
    case 'New': {
      const data = readJson(node.last) as Value[];
      return { command: 'new', type: node.optional('TypeName')?.name, data, dataSpan: node.last.span };
    }
    case 'Load':
      return {
        command: 'load',
        file: unquotedName(node.required('FileName')),
        type: node.optional('TypeName')?.name,
      };
    case 'Sort':
      return { command: 'sort', input: variableOf(node), order: readOrder(node) };
    case 'Group': {
      const keys = node.list('Attribute', 'Bin').map(readKey);
      const aggregations = node.list('Aggregation').map(readAggregation);
      return { command: 'group', input: variableOf(node), keys, aggregations };
    }
    case 'Join':
      return {
        command: 'join',
        left: variableOf(node, 0),
        right: variableOf(node, 1),
        leftPath: node.required('Attribute', 0).path,
        rightPath: node.required('Attribute', 1).path,
      };
    case 'Merge':
      return { command: 'merge', inputs: node.list('Variable').map(({ name }) => name) };
    case 'View':
      return { command: 'assign', ...readView(node) };
    case 'Disp':
      return { command: 'disp', ...readView(node.last) };
    case 'Info':
      return { command: 'info', input: variableOf(node) };
    case 'Describe': {
      const { variable, path } = readReference(node.last);
      return { command: 'describe', input: variable, path };
    }
    case 'Save':
      return { command: 'save', input: variableOf(node), file: unquotedName(node.last) };
    default:
      return {
        command: 'apply',
        uri: unquotedName(node.required('Analytic')),
        inputs: node.list('Variable').map(({ name }) => name),
        arguments: node.list('Argument').map(readArgument),
      };
  }
}

function readStatement(node: NodeReader): Statement {
  const command = readCommand(node.last);
  const output = WITHOUT_OUTPUT.has(command.command) ? undefined : (node.optional('Target')?.text ?? '_');
  return { ...command, output, text: node.text, span: node.span };
}

/** Throws a `Mistake` at the first fault of syntax. */
export function parse(code: string): Statement[] {
  const scanned = scan(code);
  if (!scanned.tree) throw syntaxMistake(code, scanned);
  return new NodeReader(code, scanned.tree.topNode).children.map(readStatement);
}
