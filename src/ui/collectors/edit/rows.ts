/** The parts of a collector that are maps, as rows of text for a form, and back. */
import type { CollectorParams } from '../../../collectors/contract.ts';

export type Row = string[];

export interface RowCodec {
  /** Undefined for a value that rows cannot show in full. */
  toRows(value: unknown): Row[] | undefined;
  /** Rows with no name are left out. */
  fromRows(rows: Row[]): Record<string, unknown>;
}

type Scalar = CollectorParams[string];

export const isScalar = (value: unknown): value is Scalar =>
  ['string', 'number', 'boolean'].includes(typeof value);

const isMap = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A number or a boolean where the text is exactly how that is written. */
export function typedScalar(text: string): Scalar {
  if (text === 'true' || text === 'false') return text === 'true';
  return Number.isFinite(Number(text)) && String(Number(text)) === text ? Number(text) : text;
}

export const splitList = (text: string): string[] =>
  text
    .split(',')
    .map((item) => item.trim())
    .filter((item) => item !== '');

/** A value or a list as text with commas, unless an item has a comma of its own. */
export function joinList(value: unknown): string | undefined {
  const items: unknown[] = [value ?? []].flat();
  return items.every((item) => isScalar(item) && /^[^,\s]([^,]*[^,\s])?$/.test(String(item)))
    ? items.join(', ')
    : undefined;
}

function codec(
  toCells: (value: unknown, name: string) => Row | undefined,
  fromCells: (cells: Row) => unknown,
): RowCodec {
  return {
    toRows(map) {
      if (map === undefined || map === null) return [];
      if (!isMap(map)) return undefined;
      const rows = Object.entries(map).map(([name, value]) => ({ name, cells: toCells(value, name) }));
      return rows.every(({ cells }) => cells) ? rows.map(({ name, cells }) => [name, ...cells!]) : undefined;
    },
    fromRows: (rows) =>
      Object.fromEntries(
        rows.flatMap(([name = '', ...cells]) => (name.trim() ? [[name.trim(), fromCells(cells)]] : [])),
      ),
  };
}

function onlyEntry(value: unknown): [string, unknown] | undefined {
  const entries = isMap(value) ? Object.entries(value) : [];
  return entries.length === 1 ? entries[0] : undefined;
}

export const VALUES = codec(
  (value) => (isScalar(value) ? [String(value)] : undefined),
  ([text = '']) => typedScalar(text),
);

export const STRATEGIES = ['first', 'last', 'list', 'distinct', 'count', 'sum', 'min', 'max'];

export const MERGES = codec(
  (value) => {
    const [strategy, field] = onlyEntry(value) ?? [value, ''];
    return typeof strategy === 'string' && STRATEGIES.includes(strategy) && isScalar(field)
      ? [strategy, String(field)]
      : undefined;
  },
  ([strategy = '', field = '']) => (field === '' ? strategy : { [strategy]: field }),
);

const OPERATORS: Readonly<Record<string, string>> = {
  'is not': 'not',
  contains: 'contains',
  'starts with': 'startsWith',
  'ends with': 'endsWith',
  matches: 'matches',
  'is above': 'above',
  'is below': 'below',
};

export const TESTS = ['is', 'is one of', ...Object.keys(OPERATORS), 'is present', 'is absent'];

export const CONDITIONS = codec(
  (value) => {
    if (isScalar(value)) return ['is', String(value)];
    if (Array.isArray(value))
      return joinList(value) === undefined ? undefined : ['is one of', joinList(value)!];
    const [operator, operand] = onlyEntry(value) ?? [];
    if (operator === 'exists' && typeof operand === 'boolean')
      return [operand ? 'is present' : 'is absent', ''];
    const test = TESTS.find((words) => operator !== undefined && OPERATORS[words] === operator);
    return test && isScalar(operand) ? [test, String(operand)] : undefined;
  },
  ([test = '', text = '']) => {
    if (test === 'is one of') return splitList(text).map(typedScalar);
    if (test === 'is present' || test === 'is absent') return { exists: test === 'is present' };
    const operator = OPERATORS[test];
    return operator ? { [operator]: typedScalar(text) } : typedScalar(text);
  },
);
