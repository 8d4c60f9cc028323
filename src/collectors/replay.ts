import type { CollectorDefinition, ReplayInput, ReplayOptions, ReplaySink } from './contract.ts';
import { countingSink } from './counting-sink.ts';
import { Run } from './run.ts';

export { collectorFormats } from './definitions.ts';
export { CollectorError } from './errors.ts';

/** Merges the sources by time through their collectors. Each record ends up behind an event or flagged unparsed. */
export function replaySources(
  inputs: ReplayInput[],
  sink: ReplaySink,
  options: ReplayOptions,
): Promise<void> {
  return new Run(sink).replay(inputs, options);
}

/** Rejects with a `CollectorError` that gives the place of the definition's first mistake. */
export async function checkCollector(definition: CollectorDefinition): Promise<void> {
  await new Run(countingSink()).start(definition);
}
