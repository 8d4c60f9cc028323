/** A mistake in a collector's definition, at its place in the script or the recipe's text. */
export class CollectorError extends Error {
  override name = 'CollectorError';

  constructor(
    readonly collector: string,
    /** The message without the name and place. */
    readonly reason: string,
    readonly line?: number,
    readonly column?: number,
  ) {
    super(`Collector "${collector}"${line === undefined ? '' : `, line ${line}`}: ${reason}`);
  }
}

/** Something that went wrong while a collector ran. */
export interface CollectorProblem {
  collector: string;
  message: string;
  /** In the script or the recipe's text. */
  line?: number;
  recordId?: number;
}
