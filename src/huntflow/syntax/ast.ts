import type { Relation } from '../../entities/relations.ts';
import type { Span, Value } from '../output.ts';
import type { Path } from './path.ts';
import type { AGGREGATES, TRANSFORMS, WORD_OPERATORS } from './vocabulary.ts';

export type Scalar = string | number | boolean;
export type Transform = (typeof TRANSFORMS)[number];
export type Operator = '=' | '<' | '<=' | '>' | '>=' | (typeof WORD_OPERATORS)[number];

export interface Name {
  text: string;
  span: Span;
}

export interface Literal {
  kind: 'literal';
  value: Scalar;
  /** As written, with any quotes. */
  text: string;
  span: Span;
}

export interface Reference {
  kind: 'reference';
  variable: Name;
  path: Path;
  span: Span;
}

/** Nested lists are already flattened. */
export type Operand = Literal | Reference | { kind: 'list'; items: (Literal | Reference)[]; span: Span };

export interface Comparison {
  kind: 'comparison';
  type: Name | undefined;
  path: Path;
  /** `!=` is a negated `=`. */
  operator: Operator | 'IS NULL';
  isNegated: boolean;
  operand: Operand | undefined;
}

export type Pattern = Comparison | { kind: 'AND' | 'OR'; parts: Pattern[] };

/** Instants are epoch milliseconds. */
export type Range = { span: Span } & ({ start: number; stop: number } | { lastMilliseconds: number });

export interface Order {
  path: Path;
  isAscending: boolean;
}

export interface View {
  input: Name;
  transform?: Transform;
  where?: Pattern;
  attributes?: Path[];
  order?: Order;
  limit?: number;
  offset?: number;
}

export interface GroupKey {
  path: Path;
  /** With a unit, the path is a time. */
  bin?: { size: number; unit?: 'd' | 'h' | 'm' | 's' };
}

export interface Aggregation {
  func: Lowercase<(typeof AGGREGATES)[number]>;
  path: Path;
  alias: string;
}

export interface Retrieval {
  type: Name;
  where?: Pattern;
  range?: Range;
  limit?: number;
}

export interface SourceName extends Name {
  isQuoted: boolean;
}

export type Command =
  | ({ command: 'get'; sources: SourceName[] } & Retrieval)
  | ({
      command: 'find';
      relation: Relation;
      relationSpan: Span;
      isReversed: boolean;
      input: Name;
    } & Retrieval)
  | { command: 'new'; type?: Name; data: Value[]; dataSpan: Span }
  | { command: 'load'; file: Name; type?: Name }
  | { command: 'sort'; input: Name; order: Order }
  | { command: 'group'; input: Name; keys: GroupKey[]; aggregations: Aggregation[] }
  | { command: 'join'; left: Name; right: Name; leftPath: Path; rightPath: Path }
  | { command: 'merge'; inputs: Name[] }
  | ({ command: 'assign' } & View)
  | ({ command: 'disp' } & View)
  | { command: 'info'; input: Name }
  | { command: 'describe'; input: Name; path: Path }
  | { command: 'save'; input: Name; file: Name }
  | { command: 'apply'; uri: Name; inputs: Name[]; arguments: { name: Name; value: Operand }[] };

/** `output` is absent for a statement that yields no variable. */
export type Statement = Command & { output: string | undefined; text: string; span: Span };
export type StatementOf<Kind extends Command['command']> = Extract<Statement, { command: Kind }>;

export const UNIT_MILLISECONDS = { d: 86_400_000, h: 3_600_000, m: 60_000, s: 1000 } as const;

export function comparisonsOf(pattern: Pattern | undefined): Comparison[] {
  if (!pattern) return [];
  return pattern.kind === 'comparison' ? [pattern] : pattern.parts.flatMap(comparisonsOf);
}

export function itemsOf(operand: Operand | undefined): (Literal | Reference)[] {
  if (!operand) return [];
  return operand.kind === 'list' ? operand.items : [operand];
}

export const patternOf = (statement: Statement): Pattern | undefined =>
  'where' in statement ? statement.where : undefined;

/** The variables whose rows a statement takes. `GET … FROM` is left out, since it may name a source. */
export function inputsOf(statement: Statement): Name[] {
  if (statement.command === 'join') return [statement.left, statement.right];
  if ('inputs' in statement) return statement.inputs;
  return 'input' in statement ? [statement.input] : [];
}

export const referencesOf = (statement: Statement): Reference[] =>
  comparisonsOf(patternOf(statement))
    .flatMap(({ operand }) => itemsOf(operand))
    .filter((item) => item.kind === 'reference');
