import type { FieldValue } from '../formats/record.ts';
import type { Chart } from './apply-contract.ts';

/** A cell. A missing value is null, and a time is an ISO string in UTC. */
export type Value = FieldValue;

/** A stretch of a huntflow's text: offsets from 0, `to` exclusive. */
export interface Span {
  from: number;
  to: number;
}

/** The instants between which a statement searched, as ISO times. */
export interface SearchedRange {
  start: string;
  stop: string;
}

interface StatementOutput {
  /** The text of the statement that gave this output. */
  statement: string;
  warnings: string[];
  /** Only in `debugMode`. */
  debug?: { sql: string[]; milliseconds: number };
}

export interface TableOutput extends StatementOutput {
  kind: 'table';
  columns: string[];
  /** The first 10,000 of `total`. */
  rows: Value[][];
  total: number;
  /** For reading further, sorted or filtered pages. It outlives the hunt while the variable does. */
  resultId: string;
  /** For each of `rows`, an entity of the store that it shows. */
  entityIds: (number | null)[];
  /** The entity type of the variable shown. */
  type: string;
}

export interface FieldsOutput extends StatementOutput {
  kind: 'fields';
  fields: Record<string, unknown>;
}

export interface VariableOutput extends StatementOutput {
  kind: 'variable';
  name: string;
  type: string;
  entities: number;
  records: number;
  range?: SearchedRange;
}

export interface FileOutput extends StatementOutput {
  kind: 'file';
  /** Its name among the case's files. */
  name: string;
  rows: number;
}

/** An APPLY that drew something. One that only adds attributes gives a `VariableOutput`. */
export interface ChartOutput extends StatementOutput {
  kind: 'chart';
  chart: Chart;
  /** Any that the analytic drew after the first. */
  moreCharts: Chart[];
}

export type Output = TableOutput | FieldsOutput | VariableOutput | FileOutput | ChartOutput;

export interface VariableInfo {
  name: string;
  type: string;
  entities: number;
  records: number;
  statement: string;
  command: string;
  /** Differs whenever the name is given another value. */
  version: number;
}

export interface PageRequest {
  offset: number;
  limit: number;
  sort?: { column: string; ascending: boolean };
  /** Keeps the rows in which some cell holds this text, whatever its case. */
  filter?: string;
}

export interface Page {
  columns: string[];
  rows: Value[][];
  /** After the filter. */
  total: number;
  entityIds: (number | null)[];
  /** How changed sources have altered the variables behind the table. */
  warnings: string[];
}

export interface Diagnostic extends Span {
  severity: 'error' | 'warning';
  message: string;
  /** Texts that may have been meant in place of the span. */
  suggestions: string[];
}

export interface Completion {
  /** The whole text, which replaces that between `from` and the cursor. */
  label: string;
  kind:
    | 'keyword'
    | 'function'
    | 'variable'
    | 'type'
    | 'relation'
    | 'attribute'
    | 'source'
    | 'analytic'
    | 'argument';
  from: number;
  detail?: string;
}
