import { logs } from '../sources/logs.svelte.ts';
import { place } from './place.svelte.ts';

/** Triples the shared time range around its middle, and drops it once it would hold everything. */
export function zoomOut(): void {
  const { range } = place.scope;
  if (!range) return;
  const span = range.to - range.from;
  const wider = { from: range.from - span, to: range.to + span };
  const { extent } = logs;
  place.setRange(!extent || (wider.from <= extent.from && wider.to >= extent.to) ? undefined : wider);
}
