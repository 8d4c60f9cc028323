import type { AddedColumns, AnalyticInfo, AnalyticInput, Chart } from '../huntflow/apply-contract.ts';
import type { Arguments } from './arguments.ts';

/** The files of the case: its sources, logs or not, and what SAVE wrote. */
export interface CaseFiles {
  names(): string[];
  read(name: string): Promise<Blob | undefined>;
}

export interface AnalyticContext {
  readonly arguments: Arguments;
  /** Every variable after ON, for an analytic that compares them. */
  readonly inputs: readonly AnalyticInput[];
  readonly files: CaseFiles;
  variable(name: string): Promise<AnalyticInput | undefined>;
  warn(message: string): void;
}

export interface AnalyticOutcome {
  added?: AddedColumns;
  charts?: Chart[];
}

export interface Analytic extends AnalyticInfo {
  /** Lets through arguments that are not listed, which are otherwise a mistake. */
  readonly takesAnyArgument?: boolean;
  /** The text of a user's script. */
  readonly script?: string;
  /** Called once for each variable after ON. */
  run(input: AnalyticInput, context: AnalyticContext): Promise<AnalyticOutcome>;
}
