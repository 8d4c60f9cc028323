import type { CollectorDefinition } from '../../collectors/contract.ts';
import { allDefinitions } from '../../collectors/definitions.ts';
import { builtInCatalogue, type CatalogueEntry } from '../../collectors/trace.ts';
import type { Store } from '../../store/store.ts';

export interface CollectorEntry {
  /** As the case has it. */
  definition: CollectorDefinition;
  /** The built-in collector of that name, which a script or recipe in the definition replaces. */
  builtIn: CatalogueEntry | undefined;
  /** The case has its own definition, so there is something to remove or restore. */
  isStored: boolean;
  sessions: number;
}

export function listCollectors(store: Store): CollectorEntry[] {
  const builtIns = builtInCatalogue();
  const counts = store.sources().flatMap(({ sessions }) => Object.entries(sessions));
  return allDefinitions(store.collectors).map((definition) => ({
    definition,
    builtIn: builtIns.find(({ name }) => name === definition.name),
    isStored: store.collectors.includes(definition),
    sessions: counts.reduce((sum, [name, count]) => (name === definition.name ? sum + count : sum), 0),
  }));
}
