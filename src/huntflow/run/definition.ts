import type { Shape } from '../check/shapes.ts';
import type { Counts } from '../compile/records.ts';
import type { Area, TimeRange } from '../compile/scope.ts';

/** What a statement depended on besides its text and variables, as it was when it first ran. */
export interface Circumstances {
  /** The ids of the sources that the case had. */
  loaded: number[];
  /** Where a GET on sources searched. */
  areas?: Area[];
  range?: TimeRange;
  /** Which of an APPLY's variables this is. */
  part?: number;
  /** Identifies the script and files that an APPLY used. */
  basis?: string;
}

/**
 * A variable's value: how to make its rows again. Entity ids change when sources are read again,
 * so rows are never stored, except those of plain values.
 */
export interface Definition extends Counts {
  id: number;
  statement: string;
  command: string;
  type: string;
  shape: Shape;
  circumstances: Circumstances;
  /** The variables that the statement named, with the values that they had. Empty beside a snapshot. */
  inputs: ReadonlyMap<string, Definition>;
  inputNames: string[];
  datasource: string | null;
  snapshot?: Blob;
  /** The counts that it was defined with, while changed sources give others. */
  firstCounts?: Counts;
}

/** Each definition and all that it rests on. */
export function withAncestors(definitions: Iterable<Definition>): Set<Definition> {
  const all = new Set(definitions);
  for (const { inputs } of all) for (const input of inputs.values()) all.add(input);
  return all;
}
