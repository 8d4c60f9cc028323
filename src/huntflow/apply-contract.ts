import type { FieldValue } from '../formats/record.ts';

/** One element for each time that a row's entity was recorded, in any order. */
export interface Sightings {
  /** Positions in the input's columns. */
  rows: ArrayLike<number>;
  /** Epoch milliseconds; NaN when the record has no time. */
  times: ArrayLike<number>;
}

/** A variable as an analytic sees it. Nothing is read from the store until it is asked for. */
export interface AnalyticInput {
  readonly name: string;
  readonly type: string;
  /** The number of rows, which is the length of every column. */
  readonly size: number;
  /** The paths that DISP would show, for suggestions and for users' scripts. */
  attributes(): Promise<string[]>;
  /**
   * An attribute of every row, always in the same order. The path is spelled as in a huntflow
   * (`parent_ref.name`, `hashes.'SHA-256'`, `x_raw`). A missing value is null, also when no entity
   * has the attribute; a time is an ISO string; a `*_refs` attribute is a list.
   */
  column(path: string): Promise<FieldValue[]>;
  /** Empty for rows that no record holds, such as those of NEW, LOAD and GROUP. */
  sightings(): Promise<Sightings>;
  /** Every entity of this type in the case; undefined when the rows do not come from its sources. */
  population(): Promise<AnalyticInput | undefined>;
}

export interface ApplyRequest {
  /** As written: `psd`, `python://psd` or `docker://psd`. */
  uri: string;
  inputs: AnalyticInput[];
  /** A bare word is a string, and `v.pid` is the list of that attribute's distinct values. */
  arguments: ReadonlyMap<string, FieldValue>;
  /** Another variable of the hunt, for an argument that names one. */
  variable(name: string): Promise<AnalyticInput | undefined>;
}

interface ChartText {
  title: string;
  /** What the chart leaves out or merges, in a sentence. */
  note?: string;
}

interface ChartAxes extends ChartText {
  xLabel: string;
  yLabel: string;
}

/** Plain, cloneable data of a bounded size. Times are epoch milliseconds. */
export type Chart =
  | (ChartAxes & { type: 'bar'; labels: string[]; values: number[] })
  /** Bin `i` covers `start + i * width` up to the next. */
  | (ChartAxes & { type: 'histogram'; isTime: boolean; start: number; width: number; values: number[] })
  | (ChartAxes & { type: 'line' | 'scatter'; isTime: boolean; x: number[]; y: number[]; yNames?: string[] })
  | (ChartText & {
      type: 'map';
      pins: { latitude: number; longitude: number; label: string; count: number }[];
    });

/** New attributes of one input by name, each as long as the input. They replace any of that name. */
export type AddedColumns = Record<string, FieldValue[]>;

export interface ApplyResult {
  /** One element for each input, in order. */
  added: AddedColumns[];
  charts: Chart[];
  warnings: string[];
  /** Hashes of the script and the files that the result rests on. Empty when it rests on neither. */
  basis: string;
}

export interface AnalyticArgument {
  name: string;
  description: string;
  /** The only values allowed, where there are few. */
  choices?: readonly string[];
  /** The value is an attribute of the input, or a list of them. */
  isAttribute?: boolean;
}

export interface AnalyticInfo {
  name: string;
  aliases?: readonly string[];
  description: string;
  /** The entity types that it takes; any when absent. */
  types?: readonly string[];
  arguments: readonly AnalyticArgument[];
}

/** A mistake in an APPLY. The interpreter reports the message at the part of the statement named here. */
export class AnalyticError extends Error {
  override readonly name = 'AnalyticError';

  constructor(
    message: string,
    readonly place: { argument: string } | { input: string } | 'uri' = 'uri',
  ) {
    super(message);
  }
}

export interface AnalyticsHost {
  list(): AnalyticInfo[];
  /** Changes nothing itself: the caller stores the added columns once this resolves. */
  run(request: ApplyRequest): Promise<ApplyResult>;
}
