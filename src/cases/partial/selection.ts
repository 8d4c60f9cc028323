import type { CollectorDefinition } from '../../collectors/contract.ts';
import type { SourceSettings } from '../../formats/record.ts';
import type { Finding } from '../../hunt/explore/findings.ts';
import type { KeptSource } from '../../store/catalog.ts';
import type { Store } from '../../store/store.ts';

/** The evidence of a partial bundle, and the findings that rest on it. */
export interface Selection {
  sources: { source: KeptSource; evidence: Blob }[];
  findings: Finding[];
  hostOffsetSeconds: Record<string, number>;
  remarks: string[];
  /** Further documents, by name. */
  documents?: Record<string, unknown>;
}

/** The settings without the name of a collector that stays behind. */
export function settingsWith(
  store: Store,
  { collector, ...rest }: SourceSettings,
  collectors: readonly CollectorDefinition[],
): SourceSettings {
  const isIn = (list: readonly CollectorDefinition[]): boolean => list.some(({ name }) => name === collector);
  return isIn(store.collectors) && !isIn(collectors) ? rest : { ...rest, collector };
}

/** The clock offsets of the hosts that these sources name. Any other would give a host's name away. */
export async function offsetsUsedBy(
  store: Store,
  sourceIds: readonly number[],
): Promise<Record<string, number>> {
  const offsets = Object.entries(store.hostOffsetSeconds);
  const unseen = new Set<string | undefined>(offsets.map(([host]) => host));
  for (const { batches } of unseen.size > 0 ? await store.replayInputs(sourceIds) : []) {
    for await (const batch of batches) {
      for (const record of batch) unseen.delete(record.host);
      if (unseen.size === 0) break;
    }
  }
  return Object.fromEntries(offsets.filter(([host]) => !unseen.has(host)));
}
