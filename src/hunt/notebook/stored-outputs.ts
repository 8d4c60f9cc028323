import type { Chart } from '../../huntflow/apply-contract.ts';
import type { Output, Value } from '../../huntflow/output.ts';
import { sha256 } from '../../store/hashing.ts';
import type { Store } from '../../store/store.ts';
import type { StoredOutput, StoredTable } from './document.ts';

const MAX_ROWS = 200;
const MAX_VALUE_CHARACTERS = 2000;
const MAX_TABLE_CHARACTERS = 100_000;

export type Table = Omit<StoredTable, 'digest' | 'kind'>;

/** The same for equal values, whatever the order of their keys. */
function stableJson(value: unknown): string {
  return JSON.stringify(value, (_, item: unknown) =>
    typeof item === 'object' && item !== null && !Array.isArray(item)
      ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1)))
      : item,
  );
}

const digestOf = (value: unknown): Promise<string> => sha256(new Blob([stableJson(value)]));

export function dataStampOf(store: Store): Promise<string> {
  const sources = store.sources().map(({ sha256, name, settings }) => stableJson([sha256, name, settings]));
  return digestOf([sources.sort(), store.collectors, store.aliases, store.hostOffsetSeconds]);
}

function cut(value: Value): Value {
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  return text.length > MAX_VALUE_CHARACTERS ? `${text.slice(0, MAX_VALUE_CHARACTERS)}…` : value;
}

export function firstRows(rows: readonly Value[][]): Value[][] {
  const kept: Value[][] = [];
  let characters = 0;
  for (const row of rows.slice(0, MAX_ROWS).map((values) => values.map(cut))) {
    characters += JSON.stringify(row).length;
    if (characters > MAX_TABLE_CHARACTERS) break;
    kept.push(row);
  }
  return kept;
}

/**
 * Unsorted rows come in the order of the imports, so the digest ignores order. Of a table too long
 * to have come whole, it covers the columns and the count.
 */
export async function storeTable({
  statement,
  warnings,
  resultId,
  columns,
  rows,
  total,
}: Table): Promise<StoredTable> {
  const digest = await digestOf([
    columns,
    total,
    rows.length === total ? rows.map((row) => JSON.stringify(row)).sort() : null,
  ]);
  return { kind: 'table', statement, warnings, digest, resultId, columns, rows: firstRows(rows), total };
}

/** The same for charts that look the same: a scatter's points come in the order of the imports. */
export function chartContent(chart: Chart): string {
  if (chart.type !== 'scatter') return stableJson(chart);
  const points = chart.y.map((y, index) => stableJson([chart.x[index], chart.yNames?.[y] ?? y]));
  return stableJson([chart.title, points.sort()]);
}

export async function storeOutput(output: Output): Promise<StoredOutput> {
  const { statement, warnings } = output;
  switch (output.kind) {
    case 'table':
      return storeTable(output);
    case 'fields': {
      const fields = Object.entries(output.fields).map(([name, value]): [string, Value] => [
        name,
        cut((value ?? null) as Value),
      ]);
      return { kind: 'fields', statement, warnings, digest: await digestOf(output.fields), fields };
    }
    case 'variable': {
      const { kind, name, type, entities, records, range } = output;
      const facts = { kind, name, type, entities, records };
      return { ...facts, range, statement, warnings, digest: await digestOf(facts) };
    }
    case 'file': {
      const facts = { kind: output.kind, name: output.name, rows: output.rows };
      return { ...facts, statement, warnings, digest: await digestOf(facts) };
    }
    case 'chart':
      return {
        kind: 'chart',
        statement,
        warnings,
        digest: await digestOf(chartContent(output.chart)),
        chart: output.chart,
      };
  }
}
