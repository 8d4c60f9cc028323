/** Pure and small, so that the page can mark cells while the user types. */
import type { Cell } from './document.ts';

export interface CaseState {
  dataStamp: string;
  variables: readonly { name: string; version: number }[];
}

/** By cell id, why its outputs may not be what running the notebook from the top would give. */
export function staleReasons(cells: readonly Cell[], state: CaseState): Map<string, string> {
  const reasons = new Map<string, string>();
  /** What each name holds below the cells seen so far; null when a stale cell set it. */
  const expected = new Map<string, number | null>();
  const current = new Map(state.variables.map(({ name, version }) => [name, version]));
  const setByCells = new Set(cells.flatMap(({ run }) => run?.writes.map(({ name }) => name) ?? []));

  for (const { id, text, run } of cells) {
    if (!run) continue;
    const outside = (name: string): number | undefined =>
      setByCells.has(name) ? undefined : current.get(name);
    const changed = run.reads.find(
      ({ name, version }) => version !== (expected.has(name) ? expected.get(name) : outside(name)),
    );
    if (text !== run.text) reasons.set(id, 'The cell was edited after it ran.');
    else if (run.dataStamp !== state.dataStamp)
      reasons.set(id, 'The sources or collectors changed after it ran.');
    else if (changed) reasons.set(id, `It used another value of ${changed.name} than the cells above give.`);
    for (const { name, version } of run.writes) expected.set(name, reasons.has(id) ? null : version);
  }
  return reasons;
}
