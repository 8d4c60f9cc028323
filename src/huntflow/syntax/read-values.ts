import { Mistake } from '../errors.ts';
import { MAX_COMPARISONS } from '../limits.ts';
import type { Value } from '../output.ts';
import { instantOf } from '../time.ts';
import {
  comparisonsOf,
  itemsOf,
  type Comparison,
  type Operand,
  type Pattern,
  type Reference,
  type Scalar,
} from './ast.ts';
import type { NodeReader } from './node-reader.ts';

const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r', b: '\b', f: '\f' };
const PATTERN_ESCAPE = /\\([\\'"nt])/g;
const JSON_ESCAPE = /\\([\\'"/ntrbf]|u[0-9a-fA-F]{4})/g;

/** The value of a string literal. Any other text is its own value. */
export function unquote(text: string, escape: RegExp = PATTERN_ESCAPE): string {
  if (/^[rt]['"]/.test(text)) return text.slice(2, -1);
  if (!/^['"]/.test(text)) return text;
  return text
    .slice(1, -1)
    .replace(escape, (_, code: string) =>
      code.length > 1 ? String.fromCharCode(parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
    );
}

export function readInstant(node: NodeReader): number {
  const text = unquote(node.text);
  const instant = instantOf(text);
  if (instant === undefined) {
    throw new Mistake(`${node.text} is not a time. Write 2024-03-05T09:00:00Z, or a date alone.`, node.span);
  }
  if (/:\d\d(\.\d+)?$/.test(text) && !/[+-]\d\d:\d\d$/.test(text)) {
    throw new Mistake(
      'This time has no zone. End it with Z for UTC, or with an offset such as +02:00.',
      node.span,
    );
  }
  return instant;
}

function readScalar(node: NodeReader, escape?: RegExp): Scalar {
  if (node.kind === 'Boolean') return node.text.toLowerCase() === 'true';
  if (node.kind === 'Time') readInstant(node);
  if (node.kind !== 'Number') return unquote(node.text, escape);
  const number = Number(node.text);
  if (!Number.isFinite(number)) throw new Mistake('This number is too large.', node.span);
  // As a number it would be rounded, and so equal its neighbours.
  return /^-?\d+$/.test(node.text) && !Number.isSafeInteger(number) ? node.text : number;
}

export function readJson(node: NodeReader): Value {
  if (node.kind === 'NULL') return null;
  if (node.kind === 'JsonArray') return node.children.map(readJson);
  if (node.kind !== 'JsonObject') return readScalar(node, JSON_ESCAPE);
  return Object.fromEntries(
    node.children.map((pair) => [unquote((pair.children[0] ?? pair).text, JSON_ESCAPE), readJson(pair.last)]),
  );
}

export function readReference(node: NodeReader): Reference {
  const { text, span } = node;
  const dot = text.indexOf('.');
  const variable = { text: text.slice(0, dot), span: { from: span.from, to: span.from + dot } };
  return { kind: 'reference', variable, path: node.pathFrom(dot + 1), span };
}

export function readOperand(node: NodeReader): Operand {
  const { text, span } = node;
  if (node.kind === 'Reference') return readReference(node);
  if (node.kind === 'List')
    return { kind: 'list', items: node.children.map(readOperand).flatMap(itemsOf), span };
  return { kind: 'literal', value: readScalar(node), text, span };
}

function readComparison(node: NodeReader): Comparison {
  const prefix = node.optional('TypePrefix');
  const written = (node.optional('Operator') ?? node.optional('WordOperator'))?.text.toUpperCase();
  return {
    kind: 'comparison',
    type: prefix && {
      text: prefix.text.slice(0, -1),
      span: { from: prefix.span.from, to: prefix.span.to - 1 },
    },
    path: node.required('Attribute').path,
    operator: (written === '==' || written === '!=' ? '=' : (written ?? 'IS NULL')) as Comparison['operator'],
    isNegated: written === '!=' || node.optional('NOT') !== undefined,
    operand: written === undefined ? undefined : readOperand(node.last),
  };
}

function readPattern(node: NodeReader): Pattern {
  if (node.kind === 'Comparison') return readComparison(node);
  const kind = node.kind === 'Any' ? 'OR' : 'AND';
  const parts = node.children.filter((child) => child.kind !== kind).map(readPattern);
  return parts.length === 1 && parts[0] ? parts[0] : { kind, parts };
}

export function readWhere(owner: NodeReader): Pattern | undefined {
  const where = owner.optional('Where');
  const pattern = where && readPattern(where.required('Any'));
  const excess = comparisonsOf(pattern)[MAX_COMPARISONS];
  if (excess) {
    const message = `A pattern may have at most ${MAX_COMPARISONS} comparisons. Use IN with a list for many values.`;
    throw new Mistake(message, excess.path.span);
  }
  return pattern;
}
