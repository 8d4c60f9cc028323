import type { Attributes } from './log-event.ts';

/** An entity of STIX bundles after identity has merged its occurrences. */
export interface ResolvedEntity {
  type: string;
  /** All but `type` and references. `id` is present only where the data gave one. */
  attributes: Attributes;
  /** Each `*_ref` and `*_refs` attribute, by its dotted path when it is nested in a dictionary. */
  references: Record<string, ResolvedEntity | ResolvedEntity[]>;
}

/** One `observed-data` object. */
export interface Observation {
  sourceId: number;
  /** The object's index in the bundle's `objects`, counted from 1. */
  position: number;
  id: string;
  /** Epoch milliseconds, with a fraction where the data is finer. */
  firstObserved: number;
  lastObserved: number;
  numberObserved: number;
  entities: ResolvedEntity[];
}
