import * as v from 'valibot';
import type { Chart } from '../../huntflow/apply-contract.ts';
import type { Value } from '../../huntflow/output.ts';

export const NOTEBOOK_DOCUMENT = 'notebook';
export const NOTEBOOK_VERSION = 1;

const numbers = v.array(v.number());
const strings = v.array(v.string());
const chartText = { title: v.string(), note: v.optional(v.string()) };
const chartAxes = { ...chartText, xLabel: v.string(), yLabel: v.string() };

const chartSchema: v.GenericSchema<Chart> = v.variant('type', [
  v.looseObject({ ...chartAxes, type: v.literal('bar'), labels: strings, values: numbers }),
  v.looseObject({
    ...chartAxes,
    type: v.literal('histogram'),
    isTime: v.boolean(),
    start: v.number(),
    width: v.number(),
    values: numbers,
  }),
  v.looseObject({
    ...chartAxes,
    type: v.picklist(['line', 'scatter']),
    isTime: v.boolean(),
    x: numbers,
    y: numbers,
    yNames: v.optional(strings),
  }),
  v.looseObject({
    ...chartText,
    type: v.literal('map'),
    pins: v.array(
      v.object({ latitude: v.number(), longitude: v.number(), label: v.string(), count: v.number() }),
    ),
  }),
]);

/** The document is JSON, so whatever is defined is a value. */
const valueSchema = v.custom<Value>((value) => value !== undefined);

const everyOutput = {
  statement: v.string(),
  warnings: strings,
  /** A hash of the result before it was cut to size. Equal results have equal digests. */
  digest: v.string(),
};

const outputSchema = v.variant('kind', [
  v.object({
    ...everyOutput,
    kind: v.literal('table'),
    /** For reading further rows of a DISP. A SQL cell's table has none: its statement is run again. */
    resultId: v.optional(v.string()),
    columns: strings,
    /** The first few of `total`, with long values cut. */
    rows: v.array(v.array(valueSchema)),
    total: v.number(),
  }),
  v.object({
    ...everyOutput,
    kind: v.literal('fields'),
    fields: v.array(v.tuple([v.string(), valueSchema])),
  }),
  v.object({
    ...everyOutput,
    kind: v.literal('variable'),
    name: v.string(),
    type: v.string(),
    entities: v.number(),
    records: v.number(),
    range: v.optional(v.object({ start: v.string(), stop: v.string() })),
  }),
  v.object({ ...everyOutput, kind: v.literal('file'), name: v.string(), rows: v.number() }),
  v.object({ ...everyOutput, kind: v.literal('chart'), chart: chartSchema }),
]);

const versionsSchema = v.array(v.object({ name: v.string(), version: v.number() }));

const runSchema = v.object({
  /** The cell's text when it ran. */
  text: v.string(),
  /** A hash of the sources, their settings, the collectors, aliases and clock offsets. */
  dataStamp: v.string(),
  /** The variables that it took from earlier cells, and those that it set. */
  reads: versionsSchema,
  writes: versionsSchema,
  outputs: v.array(outputSchema),
  /** What stopped it. `from` and `to` are offsets in `text`. */
  error: v.optional(
    v.object({ message: v.string(), from: v.optional(v.number()), to: v.optional(v.number()) }),
  ),
});

const cellSchema = v.object({
  id: v.string(),
  kind: v.picklist(['huntflow', 'markdown', 'sql']),
  text: v.string(),
  run: v.optional(runSchema),
});

const notebookSchema = v.object({
  version: v.literal(NOTEBOOK_VERSION),
  cells: v.pipe(
    v.array(cellSchema),
    v.check((cells) => new Set(cells.map(({ id }) => id)).size === cells.length, 'two cells have one id'),
  ),
});

export type StoredOutput = v.InferOutput<typeof outputSchema>;
export type StoredTable = Extract<StoredOutput, { kind: 'table' }>;
export type CellRun = v.InferOutput<typeof runSchema>;
export type Cell = v.InferOutput<typeof cellSchema>;
export type CellKind = Cell['kind'];
export type CellText = Pick<Cell, 'kind' | 'text'>;
export type Notebook = v.InferOutput<typeof notebookSchema>;

export function newNotebook(cells: readonly CellText[] = []): Notebook {
  return {
    version: NOTEBOOK_VERSION,
    cells: cells.map(({ kind, text }, index) => ({ id: `cell-${index + 1}`, kind, text })),
  };
}

/** The stored document, checked, since it may have come in a bundle. A case without one has no cells. */
export function parseNotebook(document: unknown): Notebook {
  if (document === undefined || document === null) return newNotebook();
  const result = v.safeParse(notebookSchema, document, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  throw new Error(`The notebook is damaged at ${v.getDotPath(issue) ?? 'its start'}: ${issue.message}`);
}
